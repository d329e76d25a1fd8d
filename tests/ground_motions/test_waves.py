"""The design spectrum, and waves judged by a solver other than ours."""

import json

import numpy as np
import pytest
from scipy import integrate, signal

from ground_motions import Record, RecordError, code_wave, read
from ground_motions.design_spectrum import bedrock_spectrum, design_spectrum, soil_amplification
from ground_motions.waves import jennings_envelope

PERIODS = np.geomspace(0.1, 5, 211)


def sa_by_scipy(wave):
    ground = np.interp(np.arange(4 * wave.samples - 3) / 4, np.arange(wave.samples), wave.acceleration)
    peaks = []
    for frequency in 2 * np.pi / PERIODS:
        system = ([0.1 * frequency, frequency**2], [1, 0.1 * frequency, frequency**2])
        above, below, _ = signal.cont2discrete(system, wave.dt / 4, "foh")
        peaks.append(np.abs(signal.lfilter(above[0], below, ground)).max())
    return np.array(peaks)


def test_the_spectrum_against_published_cases(checks):
    cases = json.loads((checks / "static.json").read_text("utf-8"))
    cases = {case["kind"]: case for case in (cases if isinstance(cases, list) else cases["cases"])}
    rock, soil = cases["bedrock_spectrum"], cases["Gs"]
    for level in ("very_rare", "rare"):
        found = bedrock_spectrum(rock["inputs"][f"{level}_T_s"], level.replace("_", "-"))
        assert found == pytest.approx(rock["expected"][level], abs=rock["abs_tol"])
    found = soil_amplification(soil["inputs"]["T_s"], soil["inputs"]["soil"])
    assert found == pytest.approx(soil["expected"]["Gs"], abs=soil["abs_tol"])


def test_the_spectrum_by_hand():
    assert bedrock_spectrum([0, 0.16, 0.4, 0.64, 2]) == pytest.approx([3.2, 8, 8, 8, 2.56])
    assert soil_amplification([0.3, 0.8, 0.864, 2], 2) == pytest.approx([1.5, 1.875, 2.025, 2.025])
    assert design_spectrum([1.0, 2.0], "rare", soil=3, zone=0.8) == pytest.approx([1.92, 1.10592])


def test_jennings_envelopes():
    assert jennings_envelope(np.array([0, 2.5, 5, 25, 42.5, 60]), 60) == pytest.approx(
        [0, 0.25, 1, 1, 0.1**0.5, 0.1]
    )
    assert jennings_envelope(np.array([35, 77.5, 120]), 120) == pytest.approx([1, 0.1**0.5, 0.1])


@pytest.mark.parametrize(
    ("level", "site", "phase", "duration"),
    [
        ("very-rare", {}, 1, 120),
        ("rare", {"soil": 1, "zone": 0.8}, 7, 60),
        ("very-rare", {"soil": 2}, "el-centro-ns", 60),
        ("very-rare", {"soil": 3}, "corralitos-090", 60),
    ],
)
def test_waves_fit_and_end_at_rest(level, site, phase, duration):
    source = {"seed": phase} if isinstance(phase, int) else {"phase": read(phase)[0]}
    wave = code_wave(level, **site, **source)
    ratio = sa_by_scipy(wave) / design_spectrum(PERIODS, level, **site)
    assert ratio.min() >= 0.85 and abs(ratio.mean() - 1) <= 0.02 and ratio.std() / ratio.mean() <= 0.05
    velocity = integrate.cumulative_trapezoid(wave.acceleration, dx=wave.dt, initial=0)
    displacement = integrate.cumulative_trapezoid(velocity, dx=wave.dt)
    assert abs(velocity[-1]) < 1e-5 and abs(displacement[-1]) < 1e-4
    assert wave.duration == duration
    if "phase" in source:
        given = source["phase"]
        given = np.interp(wave.time, given.time, given.acceleration, right=0)
        band = slice(30, 600)  # 0.5 to 10 Hz
        turn = np.angle(np.fft.rfft(wave.acceleration)[band] / np.fft.rfft(given)[band])
        assert np.median(np.abs(turn)) < 0.2  # unrelated phases give pi/2
        energy = np.cumsum(wave.acceleration**2)
        assert energy[3000] > 0.9 * energy[-1]  # both records are all but over by 30 s


def test_a_seed_gives_one_wave():
    first, again, other = (code_wave("rare", seed=seed) for seed in (4, 4, 6))
    assert first.checksum == again.checksum
    assert abs(np.corrcoef(first.acceleration, other.acceleration)[0, 1]) < 0.3


STILL = Record(np.zeros(9), 0.01, unit="g")


@pytest.mark.parametrize(
    "options",
    [
        {"level": "big"},
        {"soil": 4},
        {"zone": 0},
        {"seed": -1},
        {"duration": 10},
        {"phase": STILL},
        {"phase": STILL, "seed": 1},
    ],
)
def test_impossible_waves(options):
    with pytest.raises(RecordError):
        code_wave(**options)

"""Processing and the two corrections, against closed forms."""

import math

import numpy as np
import pytest
from scipy import signal

from ground_motions import Layer, Record, RecordError, RecordWarning, measures, process, read
from ground_motions.corrections import soil_transfer

TIME = np.arange(4001) * 0.005


def si(values, **fields):
    return Record(values, 0.005, unit="m/s2", **fields)


def after(values, **steps):
    (record,) = process([si(values)], **steps)
    assert len(record.processing) == len(steps.keys() - {"deconvolve"})
    return record.acceleration


def pulse(time, centre=8.0, width=0.1):
    x = (time - centre) / width
    return (1 - 2 * x**2) * np.exp(-(x**2))


def test_nothing_is_done_unless_asked():
    records = read("el-centro-ns")
    assert process(records) == records


def test_baselines():
    assert after(TIME, baseline="mean") == pytest.approx(TIME - 10)
    for method, degree in {"linear": 1, "quadratic": 2, "cubic": 3}.items():
        assert np.abs(after((TIME / 10 - 0.3) ** degree, baseline=method)).max() < 1e-12
    resting = si(after(np.sin(TIME) + 0.1, baseline="at-rest"))
    assert (measures.velocity(resting)[-1], measures.displacement(resting)[-1]) == pytest.approx(
        (0, 0), abs=1e-10
    )


@pytest.mark.parametrize(("hertz", "gain"), [(1, 1 / 257), (2, 0.5), (4, 256 / 257)])
def test_filters_have_butterworths_gain_and_no_lag(hertz, gain):
    sine, middle = np.sin(2 * np.pi * hertz * TIME), slice(1500, 2500)
    assert after(sine, highpass=2)[middle] == pytest.approx(gain * sine[middle], abs=1e-6)
    assert after(sine, lowpass=2)[middle] == pytest.approx((1 - gain) * sine[middle], abs=1e-6)


def test_a_filtered_record_still_ends_at_rest():
    (record,) = read("el-centro-ew")
    (filtered,) = process([record], baseline="at-rest", highpass=0.1)
    assert measures.displacement(filtered)[-1] == pytest.approx(0, abs=1e-9)
    assert measures.velocity(filtered)[-1] == pytest.approx(0, abs=1e-9)
    assert measures.pgd(filtered) < 1.5 * measures.pgd(record)


def test_a_filter_does_not_wrap_the_end_onto_the_start():
    assert np.abs(after(TIME > 19.5, highpass=0.5)[:400]).max() < 1e-4


def test_trimming_and_resampling():
    assert after(TIME, trim=(0.35, 0.7)) == pytest.approx(np.arange(70, 141) * 0.005)
    assert after(TIME, resample=0.002) == pytest.approx(np.arange(10001) * 0.002)
    mixed = np.sin(2 * np.pi * 3 * TIME) + np.sin(2 * np.pi * 47 * TIME)  # 47 Hz would pass for 3 Hz
    for dt in (0.02, 0.0125):
        coarse = after(mixed, resample=dt)
        assert coarse[200:-200] == pytest.approx(
            np.sin(2 * np.pi * 3 * dt * np.arange(len(coarse)))[200:-200], abs=1e-4
        )


@pytest.mark.parametrize("names", [("NS", "EW"), ("EW", "NS"), ("164", "254"), ("S16W", "S74E")])
def test_rotation_finds_a_motion_along_one_line(names):
    degrees = {"NS": 0, "EW": 90, "164": 164, "254": 254, "S16W": 196, "S74E": 106}
    motion = np.sin(TIME)
    pair = [si(motion * math.cos(math.radians(30 - degrees[name])), component=name) for name in names]
    along, across, vertical = process([*pair, si(motion, component="UD")], rotate=30)
    assert (along.component, across.component, vertical.processing) == ("30", "120", ())
    assert along.acceleration == pytest.approx(motion) and across.pga < 1e-14


def test_removing_an_instrument_returns_the_ground_that_drove_it():
    frequency, ground = 2 * np.pi / 0.2, pulse(TIME, width=0.08)
    fine = np.arange(20001) * 0.0005
    pendulum = ([frequency**2], [1, 2 * 0.7 * frequency, frequency**2])
    trace = signal.lsim(pendulum, pulse(fine, width=0.08), fine)[1][::10]
    assert np.abs(trace - ground[:2001]).max() > 0.5
    with pytest.warns(RecordWarning, match="noise"):
        assert after(trace, instrument=(0.2, 0.7)) == pytest.approx(ground[:2001], abs=1e-4)


def test_one_layer_in_frequency():
    hertz, soil, rock = np.linspace(0, 25, 200), Layer(20, 200, 1.8, 0.04), Layer(math.inf, 800, 2.2, 0.01)
    speed, rock_speed = 200 * np.sqrt(1 + 0.08j), 800 * np.sqrt(1 + 0.02j)
    angle, contrast = 2 * np.pi * hertz * 20 / speed, 1.8 * speed / (2.2 * rock_speed)
    halves = [Layer(8, 200, 1.8, 0.04), Layer(12, 200, 1.8, 0.04)]
    for layers in ([soil], halves):
        assert soil_transfer(layers, hertz) == pytest.approx(1 / np.cos(angle))
        assert soil_transfer([*layers, rock], hertz) == pytest.approx(
            1 / (np.cos(angle) + 1j * contrast * np.sin(angle))
        )


def test_two_layers_on_a_rigid_base():
    hertz = np.linspace(0, 20, 97)
    top, bottom = 2 * np.pi * hertz * 5 / 120, 2 * np.pi * hertz * 15 / 310
    expected = 1 / (np.cos(top) * np.cos(bottom) - 1.6 * 120 / (1.9 * 310) * np.sin(top) * np.sin(bottom))
    assert soil_transfer([Layer(5, 120, 1.6), Layer(15, 310, 1.9)], hertz) == pytest.approx(expected)


def test_a_pulse_echoes_in_an_undamped_layer_and_is_found_again():
    layers, contrast = [Layer(40, 200, 2.0), Layer(math.inf, 800, 2.0)], 0.25
    echo = (contrast - 1) / (contrast + 1)
    surface = sum(2 / (1 + contrast) * echo**n * pulse(TIME - 0.2 * (2 * n + 1)) for n in range(60))
    assert after(pulse(TIME), layers=layers) == pytest.approx(surface, abs=1e-9)
    assert after(surface, layers=layers, deconvolve=True) == pytest.approx(pulse(TIME), abs=1e-6)


@pytest.mark.parametrize(
    "steps",
    [
        {"trim": (5, 2)},
        {"trim": (30, None)},
        {"baseline": "best"},
        {"highpass": 0},
        {"highpass": 1e-9},
        {"lowpass": 100},
        {"highpass": 5, "lowpass": 1},
        {"resample": 1e-6},
        {"instrument": (0.1, -1)},
        {"layers": [Layer(10, 200, 2)]},
        {"layers": [Layer(math.inf, 200, 2)]},
        {"deconvolve": True},
        {"rotate": 30},
    ],
)
def test_impossible_processing(steps):
    with pytest.raises(RecordError):
        process([si(TIME)], **steps)


def test_a_pair_that_is_not_square_is_refused():
    with pytest.raises(RecordError, match="right angles"):
        process([si(TIME, component="NS"), si(TIME, component="45")], rotate=0)

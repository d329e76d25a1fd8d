"""The record itself, its measures, its scaling and its files."""

import math
import pickle

import numpy as np
import pytest

from ground_motions import Record, RecordError, RecordWarning, measures, read, scale, select, write
from ground_motions.jma_intensity import intensity_class, jma_intensity, reported_intensity
from ground_motions.spectra import fourier_spectrum, response_spectrum

G = 9.80665


def si(values, dt=0.01, **fields):
    return Record(values, dt, unit="m/s2", **fields)


@pytest.fixture(scope="module")
def el_centro():
    return read("el-centro-ns")[0]


def test_a_record_is_a_frozen_copy_in_si():
    values = np.array([0.0, -50.0])
    record = Record(values, 0.01, unit="cm/s²")
    values[0] = 1
    for each in (record, pickle.loads(pickle.dumps(record))):
        assert each == record and each.acceleration.tolist() == [0, -0.5]
        with pytest.raises(ValueError, match="read-only"):
            each.acceleration[0] = 1
    assert record.checksum != record.replace(dt=0.02).checksum


@pytest.mark.parametrize(
    ("values", "dt", "unit"),
    [
        *(
            (values, 0.01, "g")
            for values in ([], [1], [0, math.nan], [0, math.inf], [[0, 1]], ["1", "2"], [1j, 0])
        ),
        (np.ma.masked_equal([1.0, 2.0], 2), 0.01, "g"),
        *(([0, 1], dt, "g") for dt in (0, -0.01, math.nan, 100, None)),
        *(([0, 1], 0.01, unit) for unit in ("cm/s", None)),
    ],
)
def test_impossible_records(values, dt, unit):
    with pytest.raises(RecordError):
        Record(values, dt, unit=unit)


def test_choosing_components():
    records = [si([0, 1], component=name, name=name) for name in ("NS", "090", "UD")]
    with pytest.warns(RecordWarning, match="took NS, 090; left out the vertical UD"):
        assert len(select(records)) == 2
    assert [each.name for each in select(select(records, "u-d,90"))] == ["090", "UD"]
    with pytest.raises(RecordError, match="no horizontal"):
        select(records[2:])
    with pytest.raises(RecordError, match="Choose from: NS, 090, UD"):
        select(records, "180")


def test_measures_of_a_steady_acceleration_and_a_ramp():
    steady = si(np.full(1001, 2.0))
    assert (measures.pgv(steady), measures.pgd(steady)) == pytest.approx((20, 100))
    assert measures.arias_intensity(steady) == pytest.approx(math.pi / (2 * G) * 4 * 10)
    assert measures.significant_duration(steady) == pytest.approx(9)
    assert measures.pgd(si([0, 1, 2], 1.0)) == pytest.approx(8 / 6)
    # After a step a, the relative velocity peaks at (a/w) exp(-h acos(h)/sqrt(1 - h^2)).
    share = math.exp(-0.2 * math.acos(0.2) / math.sqrt(0.96))
    assert measures.housner_intensity(steady) == pytest.approx(
        2 * share * (2.5**2 - 0.1**2) / (4 * math.pi), rel=1e-4
    )


def test_spectrum_against_the_textbook(el_centro):
    inches = response_spectrum(el_centro, [2, 0.5, 1], 0.02).sd / 0.0254
    assert inches == pytest.approx([7.47, 2.687, 5.97], abs=0.005)
    assert response_spectrum(el_centro, [0, 1e-3, 0.01]).sa == pytest.approx(el_centro.pga, rel=0.01)


@pytest.mark.parametrize("period", [0.013, 0.07, 0.33, 3.0])
def test_a_step_gives_twice_the_static_response_even_between_samples(period):
    sd, sv, sa = response_spectrum(si(np.ones(100), 0.05), [period], 0.0)
    frequency = 2 * math.pi / period
    assert (sd[0], sv[0], sa[0]) == pytest.approx((2 / frequency**2, 1 / frequency, 2), rel=2e-4)


def test_fourier_amplitude_of_a_sine():
    frequencies, amplitudes = fourier_spectrum(si(3 * np.sin(2 * np.pi * 2 * np.arange(1000) * 0.01)))
    assert (frequencies[amplitudes.argmax()], amplitudes.max()) == pytest.approx((2, 3 * 10 / 2))


@pytest.mark.parametrize(("hertz", "gain"), [(1, 0.99637), (0.5, 1.12341), (5, 0.41005)])
def test_jma_intensity_of_circular_motion(hertz, gain):
    """The vector's length is constant, so the level is the amplitude times the three official filters."""
    time = np.arange(12000) * 0.01
    fade = np.sin(np.pi * time / 120) ** 2
    pair = [si(fade * np.cos(2 * np.pi * hertz * time - shift) + 0.7) for shift in (0, np.pi / 2)]
    assert jma_intensity(pair) == pytest.approx(2 * math.log10(100 * gain) + 0.94, abs=1e-3)


def test_jma_rounding():
    assert [reported_intensity(each) for each in (4.494, 4.496, 5.99, 6.4951)] == [4.4, 4.5, 5.9, 6.5]
    assert [intensity_class(each) for each in (0.2, 4.494, 4.496, 5.0, 5.99, 6.4951)] == [
        "0",
        "4",
        "5-",
        "5+",
        "6-",
        "7",
    ]
    assert math.isnan(jma_intensity([si(np.zeros(100))]))


def test_scaling(el_centro):
    assert scale(el_centro) is el_centro
    assert scale(el_centro, pga="0.3g").pga == 0.3 * G
    assert scale(el_centro, -2).acceleration[1] == pytest.approx(-2 * 0.0063 * G)
    assert measures.pgv(scale(el_centro, pgv="50 kine")) == pytest.approx(0.5)
    assert response_spectrum(scale(el_centro, sa="1g", period=0.5), 0.5).sa == pytest.approx(G)
    twice = scale(scale(el_centro, 2), pgv=1, own_pgv="50cm/s")
    assert twice.processing == ("scaled by 2", "scaled by 2 to PGV 1 m/s (from 0.5 m/s, as stated)")
    with pytest.warns(RecordWarning, match="drift"):
        scale(si(np.ones(100)), pgv=0.5)


@pytest.mark.parametrize(
    "options",
    [
        {"pga": "0.3"},
        {"pga": "-1g"},
        {"pgv": "50gal"},
        {"pga": math.nan},
        {"factor": 0},
        {"factor": math.inf},
        {"sa": 1},
        {"pga": 1, "pgv": 1},
        {"own_pgv": 1},
    ],
)
def test_impossible_scaling(el_centro, options):
    with pytest.raises(RecordError):
        scale(el_centro, **options)


@pytest.mark.parametrize(
    "options", [{"pga": 1}, {"pgv": 1}, {"pgv": 1, "own_pgv": 1}, {"sa": 1, "period": 1}, {"factor": 2}]
)
def test_no_motion_cannot_be_scaled(options):
    with pytest.raises(RecordError, match="zero"):
        scale(si(np.zeros(10)), **options)


def test_pgv_of_el_centro_as_practice_has_it(real_records):
    (record,) = read(real_records / "design/ELCNNS.OUT", unit="gal")
    assert measures.pgv(record) == pytest.approx(0.381, abs=5e-4)
    assert measures.pgv(record, "pendulum") == pytest.approx(0.335, rel=0.01)
    assert scale(record, pgv="50kine", own_pgv="33.45kine").pga == pytest.approx(5.108, abs=5e-4)


@pytest.mark.parametrize("dt", [0.02, 1 / 128, 1 / 3, 1.0, math.pi / 1000])
@pytest.mark.parametrize("count", [2, 3, 1001])
def test_our_files_read_back(tmp_path, dt, count):
    values = np.random.default_rng(1).normal(size=count)
    record = scale(si(values, dt, name="=1+1, dt=5; velocity (10F7.2) NPTS", component="UD"), pga="0.3g")
    write(record, tmp_path / "a.csv")
    write(record, tmp_path / "a.AT2")
    at2, csv = read(tmp_path)
    assert (csv.checksum, csv.component, csv.processing) == (record.checksum, "UD", record.processing)
    assert (at2.dt, at2.component) == (dt, "UD")
    np.testing.assert_allclose(at2.acceleration, record.acceleration, rtol=1e-7)

"""Each self-describing format, on files written here."""

import re
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from ground_motions import RecordError, RecordWarning, from_trace, read, select, to_trace, write
from ground_motions.orientation import azimuth, is_vertical

SAVED = {
    "as it is": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("cp932"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 unmarked": lambda text: text.encode("utf-16-be"),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "blank lines and DOS's end mark": lambda text: f"\n{text}\n\n\x1a".encode(),
}


def test_every_format_however_it_is_saved(load, sample):
    _, text, gal = sample
    for way, save in SAVED.items():
        record = load(save(text))[0]
        assert record.dt == 0.02, way
        np.testing.assert_allclose(record.acceleration * 100, gal, rtol=1e-7, atol=1e-9, err_msg=way)


def test_a_damaged_line_is_named(load, sample):
    name, text, _ = sample
    lines = text.split("\n")
    at = {"csmip-old": 8, "csmip-new": 8}.get(name, len(lines) - 5)
    lines[at] = lines[at][:-2] + "?x"
    with pytest.raises(RecordError, match=f"line {at + 1} ") as refusal:
        load("\n".join(lines))
    assert ("K-NET" in str(refusal.value)) == (name == "knet")


def test_a_lost_line_is_refused_with_both_counts(load, sample):
    name, text, _ = sample
    lines = text.split("\n")
    del lines[8 if name.startswith("csmip") else -5]
    if name == "jma":  # states no count
        assert load("\n".join(lines))[0].samples == 99
        return
    with pytest.raises(RecordError, match=r"states \d00 values, but there are \d+|line \d+: the time goes"):
        load("\n".join(lines))


@pytest.mark.parametrize("name", ["knet", "at2-new", "smc", "fortran"])
@pytest.mark.parametrize("lost", [1, 2, 3])
def test_a_cut_through_the_last_number_is_refused(load, made, name, lost):
    with pytest.raises(RecordError):
        load(made.texts[name].rstrip()[:-lost])


def test_other_quantities_are_refused_by_name(load, made):
    with pytest.raises(RecordError, match="holds velocity"):
        load(made.at2("NPTS= 100, DT= .02", "VELOCITY TIME SERIES IN UNITS OF CM/S"), unit="g")
    with pytest.raises(RecordError, match="holds displacement"):
        load(made.smc("4 DISPLACEMENT"))
    with pytest.raises(RecordError, match="holds velocity"):
        load(made.texts["esm"].replace("ACCELERATION", "VELOCITY"))


def test_directions_and_sensors(load, made):
    kik = load(made.nied_csv("123456"))
    assert [each.label for each in kik[2:4]] == ["motion:UD:borehole", "motion:NS"]
    assert [each.component for each in select(kik, "surface")] == ["NS", "EW"]
    (borehole,) = load(made.knet("2"))
    assert (borehole.component, borehole.metadata["sensor"]) == ("EW", "borehole")
    assert [is_vertical(each) for each in load(made.cosmos(90) + made.cosmos(400))] == [False, True]
    assert [azimuth(load(made.texts[name])[0]) for name in ("smc", "geonet", "esm", "csmip-old")] == [
        270,
        10,
        90,
        0,
    ]
    assert load(made.texts["jma"].encode("cp932"))[0].metadata["start"] == "1995-01-17T05:46:27+09:00"


def test_the_file_wins_over_the_flags(load, made):
    with pytest.warns(RecordWarning) as raised:
        (record,) = load(made.texts["at2-new"], unit="gal", dt=0.01)
    assert len(raised) == 2
    assert (record.dt, record.pga) == (0.02, pytest.approx(np.abs(made.GAL).max() / 100))


def test_fixed_width_by_the_users_format(load, made):
    gal = np.abs(made.GAL) + 1000  # fills the field, so that nothing parts the numbers
    text = "A TITLE 1940\n" + made.wrap(gal[:97], 10, "7.2f")
    with pytest.raises(RecordError, match="--format"):
        load(text, unit="gal", dt=0.01)
    np.testing.assert_allclose(
        load(text, unit="gal", dt=0.01, format="10F7.2")[0].acceleration, gal[:97] / 100
    )
    with pytest.raises(RecordError):
        load(text, unit="gal", dt=0.01, format="10F8.2")
    implied = load(made.wrap(made.GAL * 100, 12, "6.0f"), unit="gal", dt=0.01, format="(12f6.2)")
    np.testing.assert_allclose(implied[0].acceleration, made.GAL / 100)


def test_fixed_width_with_padding_card_numbers_pairs_and_blocks(load, made):
    padded = "WAVE  97 0.01 (10F8.2)\n" + made.wrap([*made.GAL[:97], 0, 0, 0], 10, "8.2f")
    assert load(padded, unit="gal")[0].samples == 97
    rows = made.wrap(made.GAL, 5, "9.3f").splitlines()
    cards = "WAVE (5F9.3,I7)\n" + "".join(f"{row}{number:7d}\n" for number, row in enumerate(rows))
    pairs = "WAVE (4(F8.2))\n" + made.wrap(np.transpose([np.arange(100) * 0.01, made.GAL]).ravel(), 4, "8.2f")
    for text in (cards, pairs):
        np.testing.assert_allclose(load(text, unit="gal", dt=0.01)[0].acceleration, made.GAL / 100)
    blocks = "".join(
        f"WAVE {name}\n100 0.01 (10F8.2)\n{made.wrap(made.GAL, 10, '8.2f')}" for name in ("NS", "UD")
    )
    assert [(each.component, each.samples) for each in load(blocks, unit="gal")] == [("NS", 100), ("UD", 100)]


def test_obspys_knet_sample_keeps_its_peak_through_every_door(tmp_path):
    import obspy

    path = Path(obspy.__file__).parent / "io/nied/tests/data/test.knet"
    (record,) = read(path)
    write(record, tmp_path / "a.csv")
    write(record, tmp_path / "a.AT2")
    copies = [*read(tmp_path), from_trace(obspy.read(path)[0]), from_trace(to_trace(record), unit="m/s2")]
    assert [round(each.pga * 100, 3) for each in (record, *copies)] == [4.383] * 5
    with pytest.raises(RecordError, match="unit"):
        from_trace(to_trace(record))


@pytest.fixture
def station(tmp_path):
    from obspy.core import inventory as parts

    def save(unit="M/S**2"):
        response = parts.Response(
            instrument_sensitivity=parts.InstrumentSensitivity(1000.0, 1.0, unit, "COUNTS")
        )
        channel = parts.Channel("HN1", "", 0, 0, 0, 0, azimuth=30, dip=0, response=response)
        network = parts.Network("XX", [parts.Station("ABC", 0, 0, 0, [channel])])
        parts.Inventory([network]).write(str(tmp_path / "station.xml"), format="STATIONXML")

    return save


@pytest.mark.parametrize("kind", ["MSEED", "SAC", "SACXY"])
def test_counts_with_station_xml(tmp_path, made, station, kind):
    import obspy

    header = {"network": "XX", "station": "ABC", "channel": "HN1", "delta": 0.02}
    path = tmp_path / "motion"
    obspy.Trace((made.GAL * 10 + 500).round().astype("int32"), header).write(str(path), format=kind)
    with pytest.raises(RecordError, match="StationXML"):
        read(path, unit="gal")
    station()
    for source in (path, tmp_path):
        (record,) = read(source)
        np.testing.assert_allclose(record.acceleration * 100, made.GAL - made.GAL.mean(), atol=1e-9)
        assert (record.dt, azimuth(record)) == (0.02, 30)
    station("M/S")
    with pytest.raises(RecordError, match="not acceleration"):
        read(path)
    path.write_bytes(path.read_bytes()[:-100])
    with pytest.raises(RecordError, match="damaged"):
        read(path)


def test_miniseed_of_accelerations_and_with_a_gap(tmp_path, made):
    import obspy

    trace, path = obspy.Trace(made.GAL.copy(), {"delta": 0.02}), tmp_path / "motion.mseed"
    trace.write(str(path))
    np.testing.assert_allclose(read(path, unit="gal")[0].acceleration, made.GAL / 100)
    later = trace.copy()
    later.stats.starttime += 10
    obspy.Stream([trace, later]).write(str(path))
    with pytest.raises(RecordError, match="gap"):
        read(path, unit="gal")


PIECES = [
    "",
    "\n",
    ",",
    " ",
    '"',
    "-",
    ".",
    "0",
    "9" * 400,
    "1e999",
    "nan",
    "\0",
    "#",
    "(0F0.0)",
    "１",
    "²",
    ";",
    "\t",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 3, 80, 9999]), st.sampled_from(PIECES)), max_size=4
)


def outcome_is_a_record_or_our_error(load, content, **options):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", RecordWarning)
        try:
            records = load(content, **options)
        except RecordError as error:
            assert "motion.txt" in str(error)
        else:
            assert records and all(np.isfinite(each.acceleration).all() and each.dt > 0 for each in records)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(edits=EDITS)
def test_fuzzed_files(load, sample, edits):
    text = sample[1]
    for place, length, piece in edits:
        numbers = [match.start() for match in re.finditer(r"[0-9.]+", text)] or [0]
        at = numbers[int(place**3 * (len(numbers) - 1))]  # mostly in the header
        text = text[:at] + piece + text[at + length :]
    outcome_is_a_record_or_our_error(load, text, unit="gal")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    content=st.binary(max_size=200)
    | st.lists(st.sampled_from([*PIECES, "1.5", "\n2", "time", "gal"])).map("".join),
    format=st.sampled_from(
        [None, None, "5F7.2", "rows", "knet", "at2", "smc", "jma", "geonet", "esm", "cosmos"]
    ),
)
def test_arbitrary_content(load, content, format):
    outcome_is_a_record_or_our_error(load, content, unit="gal", dt=0.01, format=format)

"""Which component a record is, which belong together, and what is done to several at once."""

import os
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import simsys
from ground_motions import Layer, Record, RecordError, RecordWarning, process, read, scale, select, write
from ground_motions.history import history_text
from ground_motions.jma_intensity import jma_intensity
from ground_motions.language import Text
from ground_motions.orientation import code_in_file_name, is_vertical, names_vertical
from ground_motions.scaling import warn_of_levels
from ground_motions.sensors import by_sensor
from simsys.analysis.mdof.ground_components import Companions
from simsys.analysis.suite import as_suite
from simsys.cli._buildings import load_together
from simsys.cli._records import RecordFlags
from simsys.errors import SimsysWarning

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def test_names_of_directions():
    vertical = [
        "U",
        "UD",
        "Z",
        "V",
        "V;+",
        "U(+)",
        "BHZ00",
        "HNZ",
        "acc_z",
        "Z axis",
        "DWN",
        "竖向",
        "上下動",
        "STA1_Z",
    ]
    others = [
        "N",
        "E",
        "T",
        "BH100",
        "HN2",
        "090",
        "N90E",
        "Kobe",
        "Suzu",
        "v2",
        "column 3",
        "Vina del Mar",
        "",
    ]
    assert [name for name in vertical + others if names_vertical(name)] == vertical
    files = {
        "site.UD": "UD",
        "a_ns.txt": "NS",
        "CI.CLC.HNZ.txt": "HNZ",
        "HACHUD.dat": "UD",
        "cloud.txt": "",
        "a_v2.csv": "",
    }
    assert {name: code_in_file_name(name) for name in files} == files


@pytest.mark.parametrize("name", ["site.{}", "site_{}.txt"])
def test_the_file_name_gives_the_direction_and_the_sensor(tmp_path, motion, rows, name):
    for direction, gal in {"NS": motion.N, "EW": motion.E, "UD": motion.U}.items():
        (tmp_path / name.format(direction)).write_text(rows(motion.T, gal))
    records = read(tmp_path, unit="gal")
    assert by_sensor(records) == [[0, 1, 2]]
    with pytest.warns(RecordWarning, match="left out the vertical"):
        assert [round(each.pga, 9) for each in select(records)] == [2, 3]


@pytest.mark.parametrize("code", ["BHZ00", "V1", "VRT"])
def test_a_channel_code_in_an_at2_title(load, made, code):
    assert is_vertical(load(made.texts["at2-new"].replace("A place, 90", f"A place, {code}"))[0])


def test_a_heading_can_put_a_sensor_underground(load, motion, rows):
    records = load("unit: gal\nt,地表 NS,GL-30m NS\n" + rows(motion.T, motion.N, motion.U, between=","))
    with pytest.warns(RecordWarning, match="took the surface sensor"):
        assert [each.pga for each in select(records)] == [3]


@pytest.fixture
def station(tmp_path):
    """Write miniSEED of (location, channel, gal, start in s), and StationXML of 1000 counts to the gal."""
    import obspy
    from obspy.core import inventory as parts

    def save(*traces, epochs=((2005, 1e5),)):
        channels = []
        for location, code, gal, start in traces:
            header = {"network": "XX", "station": "ABC", "location": location, "channel": code, "delta": 0.01}
            header["starttime"] = obspy.UTCDateTime(2020, 1, 1) + start
            counts = (1000 * gal).round().astype("int32")
            obspy.Trace(counts, header).write(str(tmp_path / f"{location}{code}.mseed"), reclen=512)
            where = {
                "azimuth": 90 * (code[2] == "E"),
                "dip": -90 * (code[2] == "Z"),
                "depth": 15 * int(location),
            }
            for year, value in epochs:
                response = parts.Response(
                    instrument_sensitivity=parts.InstrumentSensitivity(value, 1, "M/S**2", "COUNTS")
                )
                since = obspy.UTCDateTime(year, 1, 1)
                channels.append(
                    parts.Channel(code, location, 0, 0, 0, **where, response=response, start_date=since)
                )
        network = parts.Network("XX", [parts.Station("ABC", 0, 0, 0, channels)])
        parts.Inventory([network]).write(str(tmp_path / "station.xml"), format="STATIONXML")
        return tmp_path

    return save


def test_two_sensors_of_one_station(station, motion):
    gal = {"HNE": motion.E, "HNN": motion.N, "HNZ": motion.U}
    late = {"HNE": 1e-4, "HNN": 0, "HNZ": 2e-4}
    folder = station(
        *(
            (place, code, gal[code] / size, late[code])
            for place, size in (("00", 1), ("10", 4))
            for code in gal
        )
    )
    assert [each.label for each in select(read(folder), "surface")] == ["00HNE", "00HNN"]
    whole = jma_intensity([Record(each, 0.01, unit="gal") for each in gal.values()])
    found = simsys.survey_records(folder, curves=False).measures["jma_unrounded"]
    assert found.values == pytest.approx([whole] * 3 + [whole - 2 * np.log10(4)] * 3, abs=1e-4)
    with pytest.raises(RecordError, match="different sensors"):
        process([read(folder)[at] for at in (0, 4)], rotate=30)


@pytest.mark.parametrize("lag", [0.25, 0.254])
def test_components_are_aligned_in_time(station, lag):
    """One motion along 45 degrees, of which the east component starts late."""

    def wave(time):
        return 100 * np.sin(2 * np.pi * time) * np.exp(-4 * (time - 3) ** 2)

    time = np.arange(600) * 0.01
    east, north = read(station(("00", "HNN", wave(time), 0), ("00", "HNE", wave(time + lag), lag)))
    for steps in ({}, {"trim": (1, 5)}):
        along, across = process([north, east], rotate=45, **steps)
        assert along.pga == pytest.approx(2**0.5 * north.pga, rel=1e-3) and across.pga < 1e-4
    companions = Companions.of([north, east], None).paired_with([north, east])
    assert companions.across == [east, north]
    for ground, _ in companions.grounds([north, east]):
        assert np.abs(ground[:, 0] - ground[:, 1]).max() < 2e-3


def test_across_takes_the_other_component_at_the_same_scale(tmp_path, motion, rows):
    path = tmp_path / "a.txt"
    path.write_text("unit: gal\nt NS EW UD\n" + rows(motion.T, motion.N, motion.E, motion.U))
    suite, across, _ = load_together(RecordFlags(component="NS", pga="600gal"), [path], [path], None)
    assert [(each.component, round(each.pga, 9)) for each in suite + across] == [("NS", 6), ("EW", 4)]


def test_records_across_from_another_sensor_are_warned_of():
    with pytest.warns(SimsysWarning, match="not one sensor's pair"):
        Companions.of("corralitos-090", None).paired_with(read("pacoima-164"))


def test_the_later_of_two_open_epochs_holds(station, motion):
    folder = station(("00", "HNN", motion.N, 0), epochs=((2005, 5e4), (2015, 1e5), (2021, 1e3)))
    with pytest.warns(RecordWarning, match="overlapping epochs"):
        np.testing.assert_allclose(read(folder)[0].acceleration * 100, motion.N - motion.N.mean(), atol=1e-9)


def test_miniseed_on_threads_leaves_the_warnings_alone(station, motion):
    folder = station(("00", "HNN", motion.N, 0))
    before = list(warnings.filters), warnings.showwarning, warnings._showwarnmsg_impl
    with ThreadPoolExecutor(4) as pool:
        assert len({each[0].checksum for each in pool.map(read, [folder] * 24)}) == 1
    assert (list(warnings.filters), warnings.showwarning, warnings._showwarnmsg_impl) == before


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("place", [203, 512])
def test_damage_inside_miniseed_is_refused(station, motion, place):
    path = station(("00", "HNN", motion.N, 0)) / "00HNN.mseed"
    data = bytearray(path.read_bytes())
    data[place : place + (1 if place < 512 else 512)] = b"\x55" * (1 if place < 512 else 512)
    path.write_bytes(data)
    with pytest.raises(RecordError, match="damaged"):
        read(path)


@pytest.mark.parametrize("dt", [1 / 128, 1 / 60, 0.003])
def test_the_step_of_sac_is_not_rounded(tmp_path, motion, dt):
    from obspy.io.sac import SACTrace

    SACTrace(data=motion.N.astype("f4"), delta=dt).write(str(tmp_path / "a.sac"))
    assert read(tmp_path / "a.sac", unit="gal")[0].dt == dt


def test_a_stated_pgv_serves_one_record(cli):
    names = "el-centro-ns", "pacoima-164"
    assert "2 record(s)" in cli("record", *names, "--pgv", "50kine", "--own-pgv", "33.45kine").refusal
    assert "2 record(s)" in cli("compare", "school", *names, "--own-pgv", "33.45kine").refusal
    both = read(names[0]) + read(names[1])
    for own in ("25kine, 1m/s", [0.25, 1]):
        scaled = scale(both, pgv="50kine", own_pgv=own)
        assert [each.pga for each in scaled] == pytest.approx([2 * both[0].pga, both[1].pga / 2])
    with pytest.warns(RecordWarning, match="this record's"):
        scale(both[0], pgv="50kine", own_pgv=33.45 / 10)


@pytest.mark.parametrize(
    "level",
    [
        {"pgv": 50},
        {"pga": 300},
        {"sa": 800, "period": 1},
        {"factor": 100},
        {"pgv": "0.5kine"},
        {"pga": "0.3gal"},
    ],
)
def test_an_implausible_level_is_warned_of(level):
    with pytest.warns(RecordWarning, match="implausibly"):
        scale(read("el-centro-ns"), **level)


def test_a_range_of_levels_is_judged_by_its_middle():
    records = read("el-centro-ns")
    warn_of_levels(records, [1 / records[0].pga], [1, 10, 50])
    with pytest.warns(RecordWarning, match="implausibly strong"):
        warn_of_levels(records, [1 / records[0].pga], [100, 200, 300])


def test_one_motion_counts_once(tmp_path, motion, rows):
    (tmp_path / "in.txt").write_text("unit: gal\n" + rows(motion.T, motion.N))
    (record,) = read(tmp_path)
    for name in ("record-in.csv", "record-in.AT2"):
        write(record, tmp_path / name)
    with pytest.warns(RecordWarning, match="counted once"):
        assert as_suite(tmp_path) == [record]
    (tmp_path / "record-in.AT2").unlink()
    for changed in (scale(record, 2), *process([record], lowpass=3)):
        write(changed, tmp_path / "record-in.csv")
        with pytest.warns(RecordWarning, match="counts twice"):
            assert len(as_suite(tmp_path)) == 2


def test_a_file_name_in_shift_jis(tmp_path, made):
    path = tmp_path / os.fsdecode("神戸_南北.csv".encode("cp932"))
    try:
        path.write_text(made.texts["table"])
    except (OSError, UnicodeError):
        pytest.skip("this file system takes only Unicode names")
    (record,) = read(tmp_path)
    assert (record.label, record.component) == ("神戸_南北", "NS") and record.source.endswith("神戸_南北.csv")


def test_every_step_of_a_history_has_its_japanese(tmp_path, load, made):
    layers = [Layer(10, 150, 1.8, 0.03), Layer(np.inf, 400, 2)]
    steps = {"trim": (0.1, 1.5), "baseline": "at-rest", "highpass": 0.5, "lowpass": 9, "resample": 0.01}
    pair = select(load(made.nied_csv()), "horizontal")
    pair[1] = scale(pair[1], sa="1g", period=0.5)
    record, _ = process(pair, **steps, instrument=(0.05, 0.7), layers=layers, rotate=30)
    record = scale(scale(scale(record, 2), pga="1g"), pgv="50kine", own_pgv="pendulum")
    write(record, tmp_path / "saved.csv")
    for each in (pickle.loads(pickle.dumps(record)), *read(tmp_path / "saved.csv")):
        assert each.processing == record.processing and len(each.processing) > 10
        japanese = " ".join(Text.of(step).ja for step in each.processing)
        assert not {"to", "by", "of", "from", "removed", "at-rest", "outcrop"} & set(japanese.split())
    assert history_text("scaled by 2; mean removed").ja == "2 倍、平均値を除去"


def test_record_shows_how_it_understood_a_file(cli, tmp_path, motion, rows):
    path = tmp_path / "a.csv"
    path.write_text("n,time,Z,vel (cm/s)\n" + rows(range(400), motion.T, motion.U, motion.N, between=","))
    (row,) = cli("record", path, "--unit", "gal", "--json").tables["reading"]
    assert row["orientation"] == "vertical"
    for part in (
        "unit gal as told",
        "column 3 'Z'",
        "lines 2 to 401",
        "times in column 2",
        "(velocity)",
        "(row numbers)",
    ):
        assert part in row["reading"]

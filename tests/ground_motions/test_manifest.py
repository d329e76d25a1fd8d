"""Real files of every format, against the manifest that comes with them."""

import csv
import re
import shutil
import warnings

import pytest

from ground_motions import RecordError, RecordWarning, read
from ground_motions.orientation import is_vertical

UNITS = {"cm/s2": "gal", "g": "g", "gal (not stated)": "gal"}
SILENT = ("2-column", "1-column", "CSV t,acc", "title/peak", "one title line")


def test_every_row_of_the_manifest(real_records):
    files = {}
    for row in csv.DictReader((real_records / "manifest.csv").read_text("utf-8").splitlines()):
        files.setdefault(row["file"], []).append(row)
    assert len(files) >= 20
    for file, rows in files.items():
        unit = UNITS[rows[0]["unit"]] if rows[0]["format"].startswith(SILENT) else None
        dt = float(rows[0]["dt_s"]) if rows[0]["format"] == "1-column" else None
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            records = read(real_records / file, unit=unit, dt=dt)
        ours = [warning for warning in raised if warning.category is RecordWarning]
        assert len(ours) == ("FUKIAI" in file), (file, [str(warning.message) for warning in ours])
        for record, row in zip(records, rows, strict=True):
            assert (record.samples, record.dt) == (int(row["samples"]), float(row["dt_s"])), file
            assert record.pga * 100 == pytest.approx(float(row["peak_cm_s2"]), abs=0.00051), file
            assert is_vertical(record) == bool(re.search(r"UP|Up|UD|BNZ", row["component"])), file
            assert record.component.upper() in row["component"].upper() or record.component == "67", file
        if unit:
            with pytest.raises(RecordError, match="--unit"):
                read(real_records / file, dt=dt)


def test_data_win_over_a_wrong_peak_in_the_header(real_records):
    with pytest.warns(RecordWarning, match=r"566\.5.*686\.5"):
        read(real_records / "formats/G_FUKIAI_ns.dat", unit="gal")


def test_counts_need_their_station_file(real_records, tmp_path):
    alone = shutil.copy(real_records / "formats/CI.CLC..HNN.mseed", tmp_path)
    with pytest.raises(RecordError, match="StationXML"):
        read(alone, unit="gal")
    (record,) = read(alone, stations=real_records / "formats/CI.CLC.xml")
    assert record.pga == pytest.approx(4.99578, abs=1e-5)


@pytest.mark.parametrize("pattern", ["*.smc", "*.V2A", "*.V2c", "*.ASC", "*.AT2", "*.V2", "G_FUKIAI*"])
def test_a_real_file_cut_short_is_refused(real_records, tmp_path, pattern):
    file = next((real_records / "formats").glob(pattern))
    data = file.read_bytes()
    cut = tmp_path / file.name
    cut.write_bytes(data[: data.index(b"\n", len(data) // 10) + 1])
    with pytest.raises(RecordError, match=r"states \d+ values, but there are \d+"):
        read(cut, unit="gal")

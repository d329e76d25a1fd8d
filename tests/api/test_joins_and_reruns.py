"""A saved result says what it is, and a run can be repeated."""

import numpy as np
import pytest
import xarray as xr

import simsys
from ground_motions import RecordWarning, read
from ground_motions.origins import note_input, noting_inputs


@pytest.mark.parametrize(
    ("along", "record", "period"), [("record", "pacoima-164", 1), ("period_s", "el-centro-ns", 2)]
)
def test_a_join_does_not_pass_for_one_damping(along, record, period):
    first = simsys.elastic_spectrum("el-centro-ns", [1.0])
    joined = xr.concat([first, simsys.elastic_spectrum(record, [period], damping=0.2)], along)
    assert "joined" not in "".join(simsys.tables(first)["notes"]["text"])
    assert f"joined along {along}" in "".join(simsys.tables(joined)["notes"]["text"])


def test_a_file_that_is_passed_over_is_no_input_unless_it_was_read_as_one(tmp_path):
    np.savetxt(tmp_path / "site.txt", 100 * np.sin(np.arange(200) / 5))
    (tmp_path / "report.html").write_text("<html></html>")
    (tmp_path / "building.toml").write_text('name = "mine"')
    with noting_inputs() as inputs, pytest.warns(RecordWarning, match="building.toml, report.html"):
        note_input(tmp_path / "building.toml")
        read(tmp_path, unit="gal", dt=0.01)
    assert inputs == {str(tmp_path.resolve() / name) for name in ("site.txt", "building.toml")}


def test_a_stacked_spectrum_gives_the_same_rows():
    spectrum = simsys.elastic_spectrum(["el-centro-ns", "pacoima-164"], [0.5, 1.0])
    stacked = spectrum.stack(run=["record", "period_s"])
    assert simsys.tables(stacked)["spectrum"].equals(simsys.tables(spectrum)["spectrum"])

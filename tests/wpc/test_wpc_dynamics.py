"""The dynamic commands on a building that has only WPC walls."""

import pytest
from pytest import approx

from simsys.building.file import read_building
from simsys.design.dynamics import pushover
from simsys.errors import InputError, SimsysWarning
from simsys.modelling.choice import with_springs
from simsys.report.checks.wpc_index import index_report
from simsys.wpc.diagnosis import seismic_index


def test_the_pushover_reaches_the_strength_of_the_walls():
    with pytest.warns(SimsysWarning, match="built from the WPC walls.*Assumed"):
        case = pushover(read_building("wpc-five"), direction="x", sense="positive").case()
    # The manual's C = 0.4861 on 10,600 kN.
    assert float(case["shear_kN"].sel(storey=1).max()) == approx(0.4861 * 10600, rel=1e-3)


@pytest.mark.parametrize("command", [("response",), ("ida", "--pga", "0.2,0.4g")])
def test_the_report_states_the_assumptions(cli, tmp_path, command):
    run = cli(command[0], "wpc-five", "el-centro-ns", *command[1:], "--direction", "x", "--out", tmp_path)
    assert run.status == 0
    assert "The springs know nothing of SD and T" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_walls_without_bars_give_no_springs():
    building = read_building("wpc-five")
    walls = [wall.replace(tension_bars_mm2=None) for wall in building.wpc.wall]
    with pytest.raises(InputError, match=r"springs need the second level.*tension_bars_mm2"):
        with_springs(building.replace(wpc=building.wpc.replace(wall=walls)))


def test_the_page_works_through_the_storeys_that_decide():
    tables = {table.name: table for table in index_report(seismic_index(read_building("wpc-five"))).tables}
    places = tables["governing"].rows[["level", "direction", "storey"]].drop_duplicates()
    assert places.to_numpy().tolist() == [[2, "x", 1], [2, "y", 1]]
    assert not tables["working"].on_page

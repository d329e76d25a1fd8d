import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

from ground_motions import Record, read
from simsys.analysis.mdof.dynamic_model import DynamicModel
from simsys.building.file import write_building
from simsys.design import dynamics
from simsys.report.dynamics.ida import ida_report
from simsys.report.dynamics.pushover import pushover_report
from simsys.report.dynamics.response import response_report
from simsys.report.output.pictures import render


def test_response_gives_the_fixed_tables(cli, checks):
    case = json.loads((checks / "buildings.json").read_text())[1]
    tables = cli(
        "response", checks / "buildings" / case["building"], "el-centro-ns", "--pga", "0.5g", "--json"
    ).tables
    assert tables["modes"][0]["period_s"] == pytest.approx(case["period_s"], rel=1e-4)
    assert [row["drift_m"] for row in tables["storeys"]] == pytest.approx(case["drift_m"], rel=2e-3)
    ground = tables["storeys"][0]
    assert (ground["record"], ground["storey"], ground["direction"]) == ("el-centro-ns", 1, "x")
    assert ground["drift_angle"] == pytest.approx(ground["drift_m"] / 4.0)
    assert ground["shear_coefficient"] == pytest.approx(
        ground["shear_kN"] / sum(row["weight_kN"] for row in tables["floors"])
    )
    coupling = next(row for row in tables["springs"] if row["spring"] == "K_B")
    assert (coupling["moment_kNm"], coupling["force_kN"]) == (
        pytest.approx(1.5e6 * coupling["rotation_rad"]),
        None,
    )
    times = [row["time_s"] for row in tables["events"]]
    assert times == sorted(times) and tables["events"][0]["event"] == "cracking"


def test_a_floors_motion_is_saved_as_a_record(cli, checks, tmp_path, monkeypatch):
    monkeypatch.setattr("simsys.report.dynamics.response.response_charts", lambda result: [])
    file = checks / "buildings" / "shear.toml"
    tables = cli(
        "response", file, "el-centro-ns", "--floor", 4, "--verify", "--out", tmp_path, "--json"
    ).tables
    (roof,) = read(tmp_path / "floor_4_x_1.csv")
    assert (roof.samples, roof.dt) == (16 * 1559 + 1, pytest.approx(0.02 / 16))
    assert 0.9 < roof.pga / tables["storeys"][-1]["acceleration_m_s2"] < 1.01  # each is from its own step
    assert tables["runs"][0]["step_change"] < 0.01
    with xr.open_dataset(tmp_path / "history_x_1.nc") as history:
        at_record_times = history["acceleration_m_s2"][:, -1].values
        assert at_record_times == pytest.approx(roof.acceleration[::16], abs=0.05 * roof.pga)
        taken = sum(history[f"{name}_energy_kJ"].values for name in ("spring", "damping", "kinetic"))
        assert taken == pytest.approx(history["input_energy_kJ"].values, abs=1e-6)


def test_pushover_and_ida_commands(cli, tower, tmp_path):
    write_building(tower([1300.0, 900.0, 600.0]), file := tmp_path / "b.toml")
    tables = cli("pushover", file, "--shape", "1,2,3", "--drift-angle", "1/200", "--json").tables
    assert [(row["sense"], row["capacity_kN"]) for row in tables["pushover"]] == [
        (sense, pytest.approx(1080)) for sense in ("positive", "negative")
    ]
    assert tables["storeys"][1]["drift_angle"] == pytest.approx(1 / 200)
    tables = cli(
        "ida", file, "el-centro-ns", "--pga", "1e2:200:100gal,0.5g", "--substeps", 4, "--json"
    ).tables
    assert [row["pga_m_s2"] for row in tables["ida"]] == pytest.approx([1, 2, 4.903325])
    assert [row["limit"] for row in tables["fragility"]] == [
        "drift 1/200",
        "drift 1/100",
        "ductility 2",
        "collapse",
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("response", "--floor", 2), "--out DIR"),
        (("pushover", "--until", "1/0"), "such as 1/100"),
        (("ida", "--pga", "0.1:1:0.1"), "their unit"),
        (("ida", "--pgv", "1g"), "velocity"),
        (("ida", "--pga", "1g", "--sa", "1g"), "only one"),
    ],
)
def test_refusals(cli, arguments, message):
    assert message in cli(arguments[0], "school", *arguments[1:]).refusal


@pytest.mark.filterwarnings("ignore:.*no equilibrium")
def test_figures_draw_with_collapsed_and_lost_runs_and_awkward_names(tower, el_centro, monkeypatch):
    sound = DynamicModel.run
    monkeypatch.setattr(
        DynamicModel,
        "run",
        lambda self, record, *rest, **keys: replace(
            sound(self, record, *rest, **keys), **({"scale": np.nan} if record.label == "lost" else {})
        ),
    )
    building = tower([400.0, 900.0, 900.0], p_delta=True, name="<b>$x")
    records = [
        Record(size * el_centro.acceleration[:300], 0.02, unit="m/s2", name=name)
        for name, size in (("$_", 0.2), ("huge", 9), ("lost", 1))
    ]
    result = dynamics.response(building, records, substeps=4, histories="governing")
    assert result.peaks["status"].values.tolist() == [["ok", "collapsed", "not-converged"]]
    assert list(result.histories) == [("x", "huge")]
    reports = [
        response_report(result),
        pushover_report(dynamics.pushover(building)),
        ida_report(dynamics.ida(building, records, [3.0, 60.0], measure="pga", substeps=4)),
    ]
    assert "collapses under 1 of 3 records" in reports[0].findings[0].en
    assert reports[0].tables[1].rows["drift_m"].isna().tolist() == [False] * 6 + [True] * 3
    for place, chart in enumerate(chart for report in reports for chart in report.charts):
        assert render(chart, ("en", "ja")[place % 2])[0].startswith(b"\x89PNG")

import numpy as np
import pytest

import simsys
from ground_motions import read, scale
from hysteresis import Spring

# El Centro NS at kG = 0.45 and 0.3 s, by a separate solver: bisection at 2000 steps a period.
CB, CS = [0.3, 0.6, 1.2], [0.25, 0.5, 1.0]
FRAME = [[5.8934, 6.4506, 6.4506], [0.7396, 0.9936, 1.6407], [0.2448, 0.3285, 0.4717]]
WALL = [[3.0, 0.6, 0.3], [15.9015, 2.9383, 0.6], [18.5583, 2.1081, 0.6928]]
SMALL = f'kind = "design-map"\nrecords = ["el-centro-ns"]\nperiods_s = [0.3]\ncb = {CB}\ncs = {CS}\n'


@pytest.fixture(autouse=True)
def no_figures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("simsys.report.design_chart.design_map.map_charts", lambda _: [])


def test_the_study_agrees_with_a_separate_solver(cli, tmp_path):
    (tmp_path / "s.toml").write_text(SMALL)
    tables = cli("study", "s.toml", "--json").tables
    rows = [row for row in tables["demands"] if row["kg"] == 0.45]
    assert [row["frame_ductility"] for row in rows] == pytest.approx(np.ravel(FRAME), rel=0.002)
    assert [row["wall_ductility"] for row in rows] == pytest.approx(np.ravel(WALL), rel=0.002)
    assert [row["case"] for row in tables["map"]] == [*["inadmissible"] * 5, "C", *["inadmissible"] * 2, "A"]
    shares = [row["share_meeting"] for row in tables["map"]]
    assert (shares[:4], shares[5], shares[6], shares[8]) == ([0] * 4, 1, 0, 1)


@pytest.mark.parametrize("damping_kind", ["constant", "tangent"])
@pytest.mark.parametrize(("share", "axis", "other", "line"), [(1, "cb", "cs", "ccr"), (0, "cs", "cb", "ce")])
def test_one_spring_alone_gives_the_derived_line(share, axis, other, line, damping_kind):
    given = {"records": "el-centro-ns", "periods": [0.15, 0.3, 0.6], "damping_kind": damping_kind}
    derived = getattr(simsys.derive_thresholds(**given), line)
    grid = {axis: derived * np.array([0.995, 1.005, 1.2]), other: 20}
    found = simsys.design_map(**given, **grid, flexure_share=share)
    assert (found.share_meeting.values.ravel() == 1).tolist() == [False, True, True]


def test_an_ultimate_strength_is_the_same_building_as_its_cracking_strength():
    cracking = simsys.design_map("el-centro-ns", 0.3, cb=CB, cs=CS)
    ultimate = simsys.design_map("el-centro-ns", 0.3, cb=CB, cs=1.9 * np.array(CS), cs_is="ultimate")
    assert ultimate.runs["wall_ductility"].values == pytest.approx(cracking.runs["wall_ductility"].values)
    columns = ["cb", "cs", "share_meeting"]
    assert ultimate.other_reading[columns].to_numpy() == pytest.approx(cracking.map[columns].to_numpy())


def test_equal_strengths_fail_in_shear_as_on_the_chart():
    point = simsys.design_point("el-centro-ns", 0.3, cb=0.3, cs=0.3, cs_is="ultimate")
    assert point["frame_ductility"] <= 1
    assert point["wall_ductility"] > 10


@pytest.mark.parametrize(
    ("frame", "wall"),
    [
        ("d-tri", "origin-oriented"),
        pytest.param("slip", "slip", marks=pytest.mark.slow),
        pytest.param("takeda", "peak-oriented", marks=pytest.mark.slow),
    ],
)
def test_each_loop_is_its_own_rules(frame, wall):
    rules = {"frame": {"rule": frame}, "wall": {"rule": wall}}
    point = simsys.design_point("el-centro-ns", 0.3, cb=0.4, cs=0.45, cs_is="ultimate", substeps=8, **rules)
    stiffness = 2 * (2 * np.pi / 0.3) ** 2 / 9.80665
    for name, strength in (("frame", 0.4), ("wall", 0.45)):
        spring = Spring(rules[name]["rule"], stiffness=stiffness, yield_force=strength)
        path = point[f"{name}_displacement_m"].values
        assert spring.drive(path) == pytest.approx(point["shear_coefficient"].values, abs=1e-5)
        peak = abs(path).max() / spring.reference_displacement
        assert point[f"{name}_ductility"] == pytest.approx(peak, rel=0.003)


@pytest.mark.slow
def test_a_spring_that_loses_strength_and_is_weaker_one_way():
    given = {"cyclic_loss": 0.05, "negative_ratio": 0.7}
    point = simsys.design_point(
        "el-centro-ns", 0.3, cb=0.6, cs=20, flexure_share=1, frame={"parameters": given}
    )
    record = scale(read("el-centro-ns")[0], pga="0.45g")
    alone = simsys.ductility_spectrum(record, 0.3, rule="d-tri", strength=0.6, parameters=given)
    assert point["frame_ductility"].item() == pytest.approx(alone["ductility"].item(), rel=0.005)


def test_a_study_resumes_from_its_folder_and_refuses_other_inputs(tmp_path, monkeypatch):
    (tmp_path / "s.toml").write_text(SMALL)
    monkeypatch.setattr("simsys.study.design_map.kind._RUNS_IN_A_CHUNK", 6)
    first = simsys.run_study("s.toml", out="o").result
    chunks = sorted((tmp_path / "o").rglob("*.chunk"))
    chunks[1].unlink()
    forecast = simsys.run_study("s.toml", out="o", dry_run=True).result
    assert (forecast.runs, forecast.chunks, forecast.chunks_done) == (18, 3, 2)
    assert simsys.run_study("s.toml", out="o").result.runs.identical(first.runs)
    (tmp_path / "s.toml").write_text(SMALL + "flexure_share = 0.8")
    with pytest.raises(simsys.InputError, match=r"flexure_share was 0\.5 and is now 0\.8"):
        simsys.run_study("s.toml", out="o")


@pytest.mark.slow
def test_a_cluster_gives_the_same_map(tmp_path):
    distributed = pytest.importorskip("distributed")
    (tmp_path / "s.toml").write_text(SMALL)
    options = {"n_workers": 1, "processes": False, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(**options, protocol="tcp") as cluster:
        found = simsys.run_study("s.toml", scheduler=cluster.scheduler_address).result
    assert found.runs.identical(simsys.run_study("s.toml").result.runs)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (SMALL + "flexure_share = 1.5", "flexure_share"),
        (SMALL + 'cs_is = "ultimat"', "ultimate"),
        (SMALL.replace(str(CB), "[0, 0.5]"), "cb"),
        (SMALL.replace(str(CB), "{ from = 0.1, to = 1 }"), "first = 0.1"),
        ('kind = "design-map"\ncb = { first = 0.1, last = 1, count = 900 }\nrecords = "el-centro-ns"\n'
         "cs = { first = 0.1, last = 1, count = 900 }", "the limit is 20,000,000"),
    ],
)  # fmt: skip
def test_a_bad_file_gets_one_message(cli, tmp_path, text, words):
    (tmp_path / "bad.toml").write_text(text)
    assert words in cli("study", "bad.toml").refusal

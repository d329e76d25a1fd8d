import json
import shutil

import numpy as np
import pytest

from ground_motions import read, scale
from simsys import InputError, SimsysWarning
from simsys.building.file import read_building
from simsys.design.dynamics import response
from simsys.inputs import key_paths
from simsys.study.run import run_study

BUILDING = """
[damping]
ratio = {damping}
kind = "initial-stiffness"
[[storey]]
height_m = 4
weight_kN = 3000
[[storey.x.spring]]
name = "frame"
rule = "bilinear"
stiffness_kN_m = 200000
yield_kN = {ground}
[[storey]]
height_m = 3
weight_kN = 2000
[[storey.x.spring]]
name = "frame"
rule = "bilinear"
stiffness_kN_m = 150000
yield_kN = {upper}
"""
START = 'building = "two.toml"\nrecords = ["el-centro-ns"]\n[parameters]\n'


@pytest.fixture(autouse=True)
def two_storeys(tmp_path):
    (tmp_path / "two.toml").write_text(BUILDING.format(damping=0.03, ground=1600, upper=1000))


def test_every_run_equals_the_response_of_the_file_edited_by_hand(study, tmp_path):
    text = """
    pgv_m_s = [0.25, 0.5]
    all = { scale = "storey.*.x.spring.frame.yield_kN", values = [1, 1.5] }
    ground = { scale = "storey.1.x.spring.1.yield_kN", values = [0.5, 1] }
    damping = { set = "damping.ratio", values = [0.02, 0.05] }
    """
    names = ["el-centro-ns", "pacoima-164"]
    runs = run_study(study(START + text), records=names).result.runs
    assert runs["drift_m"].dims == ("record", "pgv_m_s", "all", "ground", "damping", "storey")
    for pgv, every, ground, damping in [(0.5, 1.5, 0.5, 0.02), (0.25, 1, 0.5, 0.05), (0.5, 1.5, 1, 0.05)]:
        edited = tmp_path / "edited.toml"
        edited.write_text(BUILDING.format(damping=damping, ground=1600 * every * ground, upper=1000 * every))
        alone = response(read_building(edited), [scale(read(name)[0], pgv=pgv) for name in names])
        cell = runs.sel(pgv_m_s=pgv, all=every, ground=ground, damping=damping)
        for name in (name for name in runs.data_vars if "storey" in runs[name].dims):
            np.testing.assert_allclose(
                cell[name], alone.peaks[name].sel(direction="x"), rtol=1e-7, atol=1e-10
            )


def test_a_building_scaled_back_to_itself_agrees_with_opensees(study, tmp_path, checks):
    expected = next(
        case
        for case in json.loads((checks / "buildings.json").read_text())
        if case["building"] == "shear.toml"
    )
    shutil.copy(checks / "buildings" / "shear.toml", tmp_path / "two.toml")
    text = f"""
    pga_m_s2 = {expected["pga_g"] * 9.80665}
    heavier = {{ scale = "storey.*.weight_kN", values = [1, 4] }}
    lighter = {{ scale = "storey.*.weight_kN", value = 0.25 }}
    """
    runs = run_study(study(START + text)).result.runs.sel(heavier=4).squeeze()
    assert runs["drift_m"].values == pytest.approx(expected["drift_m"], rel=0.02)


def test_the_period_follows_the_square_root_of_drawn_weights(study):
    text = """
    weight = { scale = "storey.1-2.weight_kN", distribution = "uniform", low = 0.5, high = 2 }
    [sampling]
    draws = 6
    seed = 0
    """
    runs = run_study(study(START + text)).result.runs.squeeze()
    m1, m2, k1, k2 = 3000 / 9.80665, 2000 / 9.80665, 200_000, 150_000
    lowest = min(np.roots([m1 * m2, -(m1 * k2 + m2 * (k1 + k2)), k1 * k2]))
    np.testing.assert_allclose(runs["first_period_s"], 2 * np.pi * np.sqrt(runs["weight"] / lowest))


def test_draws_share_a_few_steps_that_are_never_coarser_than_their_own(study):
    text = 'k = { scale = "storey.*.x.spring.1.stiffness_kN_m", KEYS }\n'
    sampling = "[sampling]\ndraws = 20\nseed = 0"
    drawn = run_study(
        study(START + text + sampling, "KEYS", 'distribution = "uniform", low = 14, high = 30')
    ).result.runs
    listed = run_study(study(START + text, "KEYS", f"values = {drawn['k'].values.tolist()}")).result.runs
    ratios = drawn["substeps"].values / listed["substeps"].values
    assert 1 <= ratios.min() <= ratios.max() <= 1.25
    assert len(np.unique(drawn["substeps"])) <= 4 < len(np.unique(listed["substeps"]))
    np.testing.assert_allclose(drawn["drift_m"], listed["drift_m"], rtol=0.01)


def test_words_and_flags_can_be_swept_and_a_collapse_spoils_no_neighbour(cli, study, tmp_path):
    text = """
    scale = [0.5, 1, 30]
    p_delta = { set = "p_delta", values = [false, true] }
    kind = { set = "damping.kind", values = ["mass", "rayleigh"] }
    strength = { scale = "storey.*.x.spring.*.yield_kN", values = [0.8, 1, 1.2] }
    """
    tables = cli("study", study(START + text), "--out", tmp_path / "out", "--json").tables
    assert {(row["scale"], row["collapsed"]) for row in tables["summary"]} == {(0.5, 0), (1, 0), (30, 1)}
    assert len({row["drift_m"] for row in tables["runs"] if row["status"] == "ok"}) == 24 * 2


def test_both_directions_run_by_default_and_a_key_without_effect_is_pointed_out(study):
    text = 'building = "school"\nrecords = [{ source = "el-centro-ns", trim_s = [0, 2] }]\n[parameters]\n'
    text += 'k = { scale = "storey.1.y.spring.1.stiffness_kN_m", values = [1, 2] }\n'
    periods = run_study(study(text)).result.runs["first_period_s"].squeeze()
    assert (periods.sel(k=2) < periods.sel(k=1)).to_series().to_dict() == {"x": False, "y": True}
    with pytest.warns(SimsysWarning, match="k leaves the model as it is"):
        run_study(study(text + 'direction = "x"'))


def test_members_or_the_springs_built_from_them_can_be_swept(study):
    text = 'building = "route-3"\nrecords = [{ source = "el-centro-ns", trim_s = [0, 1] }]\n[parameters]\n'
    springs = 'k = { scale = "storey.*.x.spring.*.stiffness_kN_m", values = [1, 4] }\ndirection = "x"'
    members = 'size = { scale = "column.*.size_x_mm", values = [1, 1.1] }\ndirection = "x"'
    by_springs, by_members = (
        run_study(study(text + line), substeps=4).result.runs["first_period_s"].values[0]
        for line in (springs, members)
    )
    assert by_springs[1] == pytest.approx(by_springs[0] / 2)
    assert by_members[1] < by_members[0] == by_springs[0]


def test_a_runs_warning_is_told_again_after_a_resume(study, tmp_path):
    path = study(START + 'k = { scale = "storey.*.x.spring.1.stiffness_kN_m", values = [0.001, 1] }')
    for _ in range(2):
        with pytest.warns(SimsysWarning, match="far from the usual"):
            run_study(path, out=tmp_path / "out")


def test_an_edit_to_the_building_is_noticed(study, tmp_path):
    path = study(START + "scale = [1, 2]")
    run_study(path, out=tmp_path / "out")
    (tmp_path / "two.toml").write_text(BUILDING.format(damping=0.03, ground=1600, upper=1100))
    with pytest.raises(InputError, match=r"building.storey.2.x.spring.1.yield_kN was 1000.0 and is now 1100"):
        run_study(path, out=tmp_path / "out")


def test_the_bundled_example_is_sound(tmp_path):
    assert run_study("piloti-sweep", dry_run=True, substeps=1).result.runs == 4 * 3 * 8 * 2


def test_a_path_over_several_entries_passes_over_those_without_the_key():
    keys = {"storey": [{"spring": [{"name": "wall", "q": 1}, {"q": 2}]}, {"spring": [{"k": 3}]}]}

    def found(path, existing=True):
        return [key_paths.spelt(place) for place in key_paths.find(keys, path, existing=existing)]

    assert found("storey.*.spring.*.q") == ["storey.1.spring.1.q", "storey.1.spring.2.q"]
    assert found("storey.*.spring.wall.q") == ["storey.1.spring.1.q"]
    assert found("storey.2.spring.1.q", existing=False) == ["storey.2.spring.1.q"]
    assert key_paths.changed(keys, ("limits", "a"), 0.5)["limits"] == {"a": 0.5} and "limits" not in keys


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('a = { scale = "storey.3.weight_kN", value = 2 }', "storey has no entry '3'. Choose from: 1 to 2"),
        ('a = { scale = "storey.0.weight_kN", value = 2 }', "storey has no entry '0'"),
        ('a = { scale = "storey.*.weight", value = 2 }', "Did you mean 'weight_kN'"),
        ('a = { set = "storey.*.weight", value = 2 }', "Did you mean 'weight_kN'"),
        ('a = { set = "storey.*.x.spring.wall.yield_kN", value = 2 }', "Choose from: 1, *, frame"),
        ('a = { scale = "storey.1.x", value = 2 }', "not a single value"),
        ('a = { scale = "damping.kind", value = 2 }', "not a number"),
        ('a = { scale = "damping.ratio", values = [1, 50] }', "a = 50: damping: 'ratio' must be below 1"),
        ('a = { scale = "damping.ratio", value = 1 }\nb = { set = "damping.ratio", value = 0 }', "undo a"),
        ('storey = { scale = "damping.ratio", value = 1 }', "has a meaning of its own"),
        ('weight_kN = { scale = "storey.1.weight_kN", value = 1 }', "is a factor"),
        ("damping = [0.02, 0.03]", "damping changes nothing"),
        ('direction = "y"', "no springs along y"),
    ],
)  # fmt: skip
def test_a_faulty_change_is_refused_before_anything_is_stored(study, tmp_path, line, message):
    with pytest.raises(InputError) as refusal:
        run_study(study(START + line), out=tmp_path / "out")
    assert message in str(refusal.value) and "sweep.toml" in str(refusal.value)
    assert not (tmp_path / "out").exists()


def test_a_step_that_does_not_settle_is_shortened_and_told_of(study, monkeypatch):
    path = study(START + 'pga_m_s2 = 3.0\nratio = { set = "damping.ratio", value = 0.001 }')
    exact = run_study(path, substeps=400).result.runs["drift_m"].values
    monkeypatch.setattr("simsys.analysis.mdof.dynamic_model.FIRST_TRY", 1000)
    assert run_study(path).result.runs["drift_m"].values == pytest.approx(exact, rel=0.01)
    monkeypatch.setattr("simsys.analysis.mdof.step_check.MAX_STEPS", 0)  # so that no halving is allowed
    with pytest.warns(SimsysWarning, match="1 of 1 runs still changed"):
        assert run_study(path).result.runs["step_change"].item() > 0.01


def test_the_runs_carry_the_storeys_labels(study, tmp_path):
    building = tmp_path / "two.toml"
    text = building.read_text().replace("height_m = 4", 'label = "GF"\nheight_m = 4')
    building.write_text(text.replace("height_m = 3", 'label = "PH"\nheight_m = 3'))
    done = run_study(study(START + "pgv_m_s = [0.25, 0.5]"))
    (runs,) = (table.rows for table in done.report.tables if table.name == "runs")
    assert runs[["storey", "storey_label"]].to_numpy().tolist() == [[1, "GF"], [2, "PH"]] * 2

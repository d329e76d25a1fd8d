import re
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import simsys
from ground_motions import BUNDLED, read, scale
from simsys.building.file import read_building
from simsys.design import dynamics
from simsys.design.reduction import METHODS, reduce_frame
from simsys.report.dynamics.reduce import reduce_report
from simsys.study.run import run_study

pytestmark = pytest.mark.filterwarnings("ignore:.*one corner")


def collapse_load(building, forces):
    case = dynamics.pushover(building, shape=forces, sense="positive", until=0.1).cases[0]
    return float(case["base_shear_kN"][-1])


@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_a_portal_its_collapse_load(frame, method):
    assert collapse_load(reduce_frame(frame(), method).building, [1]) == approx(250, rel=1e-5)


def test_the_d_value_has_the_stiffness_of_muto(frame):
    ratio = (0.3 * 0.6**3 / 6) / (0.5**4 / 4)
    column = 12 * 24e6 * 0.5**4 / 12 / 4**3
    springs = reduce_frame(frame(storeys=2), "d-value").fit.springs
    factors = (0.5 + ratio) / (2 + ratio), ratio / (2 + ratio)
    assert springs["stiffness_kN_m"].tolist() == approx([2 * a * column for a in factors], rel=1e-5)
    assert springs["yield_kN"].tolist() == approx([2 * (300 + 100) / 4, 2 * (100 + 200) / 4], rel=1e-5)


def test_k_b_gives_both_mechanisms_of_a_weak_beam_frame_their_loads(frame):
    """At the roof the load meets the total mechanism, and at the first floor that of the ground storey."""
    building = frame(300, 200, 2)
    coupled = reduce_frame(building, until=0.05).building
    for forces, load in (([0, 1], (2 * 300 + 4 * 200) / 8), ([1, 0], 4 * 300 / 4)):
        assert collapse_load(building, forces) == approx(load)
        assert collapse_load(coupled, forces) == approx(load, rel=1e-4)
    shear = reduce_frame(building, "pushover", until=0.05).building
    assert collapse_load(shear, [1, 0]) < 0.8 * 300


def test_k_b_follows_the_frame_under_loads_that_it_was_not_fitted_to():
    frame = read_building("weak-beam")
    models = frame, reduce_frame(frame).building, reduce_frame(frame, "pushover").building
    roofs = [0.005, 0.02, 0.05, 0.1]  # before the mechanism, of which two may nearly tie
    for forces in ([1, 1, 1], [0, 0, 1], [1, 3, 1]):
        cases = [dynamics.pushover(each, shape=forces, sense="positive").cases[0] for each in models]
        drifts = np.array(
            [
                [np.interp(roofs, c["displacement_m"][:, -1], own) for own in c["drift_m"].values.T]
                for c in cases
            ]
        )
        coupled, shear = abs(drifts[1:] / drifts[0] - 1).mean(axis=(1, 2))
        assert coupled < shear / 3
        assert cases[1]["base_shear_kN"].values[-1] == approx(cases[0]["base_shear_kN"].values[-1], rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["weak-beam", "weak-column"])
def test_k_b_gives_the_drifts_of_the_frame_under_every_bundled_record(name):
    frame = read_building(name)
    models = frame, reduce_frame(frame).building, reduce_frame(frame, "pushover").building
    errors = []
    for pga in (2.5, 5.0, 7.5):
        records = [scale(read(each)[0], pga=pga) for each in BUNDLED]
        drifts = np.array([dynamics.response(each, records, substeps=4).peaks["drift_m"] for each in models])
        errors.append(abs(drifts[1:] / drifts[0] - 1).mean(axis=(1, 2, 3)))
    coupled, shear = np.mean(errors, axis=0)
    assert coupled < min(0.05, shear)


@pytest.mark.filterwarnings("ignore:.*fit is off")
def test_columns_that_all_yield_leave_no_k_b(frame):
    result = reduce_frame(frame(100, 900, 3))
    assert result.couplings.empty
    assert result.fit.springs["yield_kN"].tolist() == approx([100] * 3, rel=1e-5)


@pytest.mark.parametrize("method", ["storey-loading", "pushover"])
def test_a_storey_that_ai_does_not_yield_still_gets_its_strength(frame, method):
    springs = reduce_frame(frame(100, 900, 3), method).fit.springs
    assert springs["yield_kN"].tolist() == approx([100] * 3, rel=1e-5)


def test_one_degree_on_a_straight_mechanism_has_the_textbook_mass_and_height(frame):
    result = reduce_frame(frame(900, 100, 3), "collapse-mode", until=1.0)
    (storey,) = result.building.storey
    assert (storey.weight_kN, storey.height_m) == approx((500 * 36 / 14, 4 * 14 / 6), rel=0.005)
    assert result.drift_shares["drift_share"].tolist() == approx([6 / 14] * 3, rel=0.02)
    assert any("not those of a storey" in each.en for each in reduce_report(result).findings)


def test_the_command_writes_an_ordinary_building(cli, tmp_path):
    tables = cli("reduce", "weak-beam", "--out", tmp_path, "--json").tables
    building = read_building(tmp_path / "building.toml")
    assert building.model_type("x") == "flexure-shear"
    assert not building.frame
    (row,) = tables["agreement"]
    assert dynamics.modes(building)["period_s"].values[0, 0] == approx(row["frame_period_s"], rel=0.02)
    assert row["capacity_kN"] == approx(row["frame_capacity_kN"], rel=0.03)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["school"], "has no frame to reduce"),
        (["weak-beam", "--direction", "y"], "has no frame along y"),
        (["weak-beam", "--method", "pushovr"], "Did you mean 'pushover'"),
        (["route-3", "--method", "collapse-mode"], "Give the direction"),
        (["weak-beam", "--until", "50"], "at most 1"),
    ],
)
def test_what_cannot_be_reduced_is_refused(cli, arguments, message):
    assert message in " ".join(cli("reduce", *arguments).refusal.split())


@pytest.mark.slow
def test_the_study_has_every_model_and_storey(short_record):
    done = run_study("model-fidelity", records=short_record, substeps=10)
    rows = simsys.tables(done)["fidelity"].set_index(["frame", "model", "storey"])["drift_m"]
    assert set(rows.index.levels[0]) == {"weak-beam", "weak-column"}
    assert sorted(name.split("-")[0] for name in rows.index.levels[1]) == [
        "collapse",
        "flexure",
        "frame",
        *["shear"] * 4,
    ]
    assert len(rows) == 2 * 7 * 3
    record = short_record.replace(acceleration=short_record.acceleration * 5 / short_record.pga)
    direct = dynamics.response(read_building("weak-beam"), record, substeps=10).peaks
    assert rows["weak-beam"]["frame"].to_numpy() == approx(direct["drift_m"].values[0, 0])
    errors = simsys.tables(done)["errors"].set_index(["frame", "model"])["mean_error"]
    assert errors["weak-beam", "flexure-shear"] == approx(
        np.mean(abs(rows["weak-beam"]["flexure-shear"] / rows["weak-beam"]["frame"] - 1))
    )
    assert [case.attrs["mechanism"] for case in done.result.pushovers.values()] == ["total", "partial"]


@pytest.mark.parametrize("page", ["frames.md", "torsion.md"])
def test_the_files_of_the_manual_stand(tmp_path, page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text("utf-8")
    (path := tmp_path / "mine.toml").write_text(re.findall(r"```toml\n(.*?)```", text, re.S)[0], "utf-8")
    assert 0.05 < dynamics.modes(read_building(path))["period_s"].values[0, 0] < 1


def test_a_storey_that_fails_in_shear_keeps_its_falling_branch(frame):
    failure = {"drift_m": 1e-4, "slope_ratio": 0.001, "residual_ratio": 0.25}
    building = frame(None, None, column={"shear": {"rule": "elastic", "failure": failure}})
    strength = 2 * 1e-4 * 1e7 * 0.25 / 1.2 / 4
    with pytest.warns(UserWarning, match="straight"):
        reduced = reduce_frame(building, "pushover", until=0.05).building
    shears = dynamics.pushover(reduced, until=0.05).cases[0]["base_shear_kN"].values
    assert (shears.max(), shears[-1]) == approx((strength, strength / 4), rel=1e-4)

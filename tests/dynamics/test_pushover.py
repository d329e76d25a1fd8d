"""Pushovers against hand calculation. A storey of `tower` is 4 m high, weighs 1000 kN and has 200 kN/mm."""

import numpy as np
import pytest

from simsys.analysis.mdof.pushover import pushover
from simsys.building.file import read_building
from simsys.design import dynamics
from simsys.errors import InputError
from simsys.models.stick import stick

AT_ROOF = [0, 0, 1]


def falling(slope_ratio, residual_ratio):
    return [{"failure": {"drift_m": 0.01, "slope_ratio": slope_ratio, "residual_ratio": residual_ratio}}]


def corners(result):
    return np.transpose([result["displacement_m"][:, -1] * 1000, result["base_shear_kN"]])


def test_the_weakest_storey_sets_the_capacity(tower):
    result = pushover(tower([1300.0, 900.0, 600.0]), forces=[1, 2, 3])
    assert result["capacity_kN"].values == pytest.approx([1080, 900, 540])
    at_capacity = result.isel(step=result.attrs["capacity_step"])
    assert at_capacity["drift_m"].values == pytest.approx([0.0054, 0.04, 0.0027])
    assert at_capacity["overturning_kNm"][0] == pytest.approx(4 * (1080 + 900 + 540))
    assert (result.attrs["mechanism"], result["in_mechanism"].values.tolist()) == ("storey", [0, 1, 0])
    assert result["drift_angle"].max() == pytest.approx(1 / 50)


def test_storeys_that_go_flat_together(tower):
    result = pushover(tower([1200.0, 1000.0, 600.0]), forces=[1, 2, 3], sense=-1)
    assert result["capacity_kN"].values == pytest.approx([1200, 1000, 600])
    assert result["event_step"].values.tolist() == [1, 1, 1]
    assert (result.attrs["status"], result.attrs["mechanism"]) == ("ok", "total")


def test_snap_back_after_a_steep_failure(tower):
    """Storey 1 loses 600 kN in 1 mm, while the two above give back 6 mm."""
    result = pushover(tower([1000.0, 5000.0, 5000.0], springs=falling(3.0, 0.4)), forces=AT_ROOF)
    expected = [[0, 0], [15, 1000], [20, 1000], [15, 400], [44, 400], [84, 400]]
    assert corners(result) == pytest.approx(np.array(expected), abs=1e-5)
    assert (result.attrs["capacity_reason"], result.attrs["capacity_step"]) == ("failure", 2)
    assert result["event_kind"].values.tolist() == ["yield", "failure"]


def test_yielded_storeys_unload_elastically_when_another_fails(tower):
    """At failure, 1100 kN, the upper storeys stand at 4 + 300/20 = 19 mm. Each then gives back 550/200."""
    building = tower([1000.0, 800.0, 800.0], hardening=0.1, springs=falling(0.1, 0.5))
    result = pushover(building, forces=AT_ROOF)
    assert result["capacity_kN"].values == pytest.approx([1100] * 3)
    assert result["drift_m"].values[-1] == pytest.approx([0.08, 0.01625, 0.01625])


def test_a_failure_that_costs_no_strength_still_sets_the_capacity(tower):
    result = pushover(tower([1000.0, 5000.0, 5000.0], springs=falling(0.5, 1.0)), forces=AT_ROOF)
    assert result["drift_m"][result.attrs["capacity_step"], 0] == pytest.approx(0.01)


def test_a_push_ends_when_no_strength_is_left(tower):
    result = pushover(tower([1000.0, 5000.0, 5000.0], springs=falling(0.5, 0.0)), forces=AT_ROOF)
    assert result.attrs["status"] == "collapsed"
    assert corners(result)[-1] == pytest.approx([20, 0], abs=1e-6)


def test_p_delta_takes_its_share_of_the_strength(tower):
    result = pushover(tower([1000.0, 5000.0, 5000.0], p_delta=True), forces=AT_ROOF, until=0.5)
    assert result["capacity_kN"][0] == pytest.approx(1000 - 3000 / 100)
    assert (result.attrs["status"], result["drift_angle"][-1, 0]) == ("collapsed", pytest.approx(1000 / 3000))


def test_a_capacity_that_is_not_reached_is_no_number(tower):
    result = pushover(tower([20.0, 5000.0, 5000.0], p_delta=True), forces=AT_ROOF)
    assert result.attrs["capacity_reason"] == "not-reached"
    assert result["capacity_kN"].isnull().all()


@pytest.mark.parametrize(("moment", "base_shear"), [(400.0, 1000 + 400 / 4), (4000.0, (1000 + 2000) / 2)])
def test_coupled_storeys_collapse_at_the_load_of_virtual_work(tower, moment, base_shear):
    coupling = {"coupling": {"rule": "bilinear", "stiffness_kNm_rad": 1e7, "yield_kNm": moment}}
    result = pushover(tower([1000.0, 2000.0], each=[coupling]), forces=[0, 1])
    assert result["capacity_kN"][0] == pytest.approx(base_shear)


def test_bending_and_soil_add_the_deflections_of_beam_theory(tower):
    base = {"weight_kN": 500.0, "x": {"sway_stiffness_kN_m": 1e6, "rocking_stiffness_kNm_rad": 1e8}}
    building = tower([1000.0] * 3, each=[{"bending_stiffness_kNm2": 1e7}] * 3, base=base)
    flexibility = 3 / 2e5 + 12**3 / 3e7 + 1 / 1e6 + 12**2 / 1e8
    assert corners(pushover(building, forces=AT_ROOF))[1] == pytest.approx([1e6 * flexibility, 1000])


def test_named_load_shapes(tower):
    def shares(shape):
        return dynamics.pushover(tower([900.0] * 2), shape=shape).case()["force_share"].values

    ai = 1 + (2**0.5 - 0.5) * 0.32 / 1.48  # T = 0.16 s
    assert shares("ai") == pytest.approx([1 - ai / 2, ai / 2])
    assert shares("modal") == pytest.approx([(3 - 5**0.5) / 2, (5**0.5 - 1) / 2])
    assert shares("uniform") == pytest.approx([0.5, 0.5])


def test_the_shape_of_the_required_capacity_and_springs_from_members():
    from simsys.checks.check import check_building

    building = read_building("route-3")
    storeys = check_building(building).storeys
    required = storeys["qun_kN"][storeys["direction"] == "x"].to_numpy()
    shears = dynamics.pushover(building, direction="x", shape="ds-fes-ai").case()["capacity_kN"].values
    assert shears / shears[0] == pytest.approx(required / required[0])


@pytest.mark.parametrize("seed", range(12))
def test_random_buildings_stay_in_equilibrium_on_their_rules(random_building, seed):
    building = random_building(seed)
    model, result = stick(building), pushover(building, until=0.08)
    assert result.attrs["status"] != "not-converged"
    forces = np.zeros(result["spring_force"].shape)
    for place, spring in enumerate(model.structure.springs):
        path = result["spring_deformation"].values[:, place]
        halfway = (
            spring.drive(np.interp(np.arange(0, len(path) - 0.9, 0.5), np.arange(len(path)), path)) / 1000
        )
        forces[:, place] = halfway[::2]  # and no corner lies between two steps:
        assert halfway[1::2] == pytest.approx(
            (halfway[:-1:2] + halfway[2::2]) / 2, abs=1e-6 * abs(halfway).max()
        )
    # Storey 1 is left out: its lean would need the sway of the base.
    resisted = [
        sum(share * forces[:, i] for i, share in o.force.items()) for o in model.structure.observers["shear"]
    ]
    lean = (
        building.p_delta
        * (model.carried_weights / 1000 / model.heights)[1:]
        * np.diff(result["displacement_m"])
    )
    applied = result["shear_kN"].values[:, 1:]
    assert np.transpose(resisted[1:]) - lean == pytest.approx(applied, abs=1e-6 * applied.max())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"shape": [1, 2]}, "2 forces are given, but Building has 3 storeys"),
        ({"shape": [1, -1, 0]}, "positive base shear"),
        ({"shape": "model"}, "Did you mean 'modal'"),
        ({"shape": "ds-fes-ai"}, "Ds x Fes along x needs"),
        ({"drift_angle": 100}, "at most 1"),
        ({"until": 0.001}, "no earlier than"),
        ({"sense": "left"}, "Choose from: positive"),
    ],
)
def test_refusals(tower, options, message):
    with pytest.raises(InputError, match=message):
        dynamics.pushover(tower([900.0] * 3), **options)


def test_a_case_is_picked_by_the_words_of_the_tables(tower):
    pushed = dynamics.pushover(tower([900.0] * 2))
    assert [pushed.case("x", sense).attrs["sense"] for sense in ("positive", "negative")] == [1, -1]
    with pytest.raises(InputError, match="in the sense 'both'"):
        pushed.case("x", "both")

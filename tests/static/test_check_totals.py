"""`simsys check` on storey totals and springs."""

import subprocess
import sys

import numpy as np
import pytest

from simsys.building.building import Building
from simsys.building.file import read_building
from simsys.checks.check import check_building
from simsys.checks.direction import ds_fes
from simsys.errors import InputError, SimsysWarning
from simsys.formulas.loading import storey_shears

TOTALS = """
[[storey]]
height_m = 4.0
weight_kN = 6000
concrete_N_mm2 = 24
[storey.x]
wall_area_mm2 = 2.4e6
column_area_mm2 = 4.3e6
eccentricity_ratio = 0.05
frame_group = "FA"
wall_group = "WB"
wall_share = 0.5
"""
SITE = {"zone_factor": 1.0, "soil_class": 2}


def building(*directions, height=4.0, site=SITE, **keys):
    storeys = [{"height_m": height, "weight_kN": 1000, "concrete_N_mm2": 18, "x": x} for x in directions]
    return Building(site=site, storey=storeys, **keys)


@pytest.fixture
def totals(tmp_path):
    path = tmp_path / "totals.toml"
    path.write_text(TOTALS)
    return path


def test_totals_give_what_they_can_and_name_the_rest(cli, totals):
    tables = cli("check", totals, "--json").tables
    (storey,) = tables["storeys"]
    fixed = ("direction", "storey", "ai", "shear_kN", "stiffness_ratio", "fes", "ds", "qun_kN", "qu_kN")
    assert [storey[key] for key in fixed] == ["x", 1, 1, None, 1, 1, 0.4, None, None]
    assert [(row["route"], row["verdict"], row["in_force"]) for row in tables["routes"]] == [
        (route, "incomplete", route != "2-3") for route in ("1", "2-1", "2-2", "2-3", "3")
    ]
    assert {"site.zone_factor", "storey.x.capacity_kN"} < set(tables["routes"][4]["missing"].split(", "))
    assert all(row["missing"] for row in tables["checks"] if row["verdict"] == "incomplete")
    assert {row["verdict"] for row in tables["judgements"]} == {"engineer"}
    assert cli("check", totals, "--strict").status == 1


@pytest.mark.slow
def test_totals_load_no_compiler(totals):
    code = f"import sys; from simsys.cli import main; assert main(['check', {str(totals)!r}]) == 0; "
    subprocess.run([sys.executable, "-c", code + "assert 'numba' not in sys.modules"], check=True)


@pytest.mark.parametrize("name", ["shear", "flexure-shear", "bending-shear", "tangent-damping"])
def test_springs_alone_give_qu_but_pass_no_route(cli, checks, name):
    tables = cli("check", checks / "buildings" / f"{name}.toml", "--json").tables
    assert {row["verdict"] for row in tables["routes"]} <= {"incomplete", "fail"}
    factors = [row["qu_kN"] / row["shear_kN"] for row in tables["storeys"]]
    assert factors == pytest.approx([factors[0]] * len(factors))
    assert all(row["ds"] is None and row["qun_kN"] is None for row in tables["storeys"])


def spring(stiffness, strength=1e5, **keys):
    return {
        "rule": "bilinear",
        "stiffness_kN_m": stiffness,
        "yield_kN": strength,
        "post_yield_ratio": 0,
    } | keys


def test_qu_is_read_at_a_hundredth(checks):
    # Storey 3 is the weakest against Ai. At 35 mm: 2300 + 0.05 x 350000 x (0.035 - 2300/350000).
    storeys = check_building(read_building(checks / "buildings" / "tangent-damping.toml")).storeys
    hardened = np.array([4800, 3900, 2300]) * 0.95 + 0.05 * np.array(
        [5e5 * 0.04, 4.5e5 * 0.035, 3.5e5 * 0.035]
    )
    shape = storeys["shear_kN"].to_numpy()
    assert storeys["qu_kN"].tolist() == pytest.approx((hardened / shape).min() * shape, rel=1e-6)
    assert storeys["qu_drift_angle"].max() == pytest.approx(0.01)


def test_qu_stops_at_the_first_brittle_failure():
    failure = {"drift_angle": "1/250", "slope_ratio": 0.1, "residual_ratio": 0.9}
    result = check_building(building({"spring": [spring(1e5, 500, failure=failure), spring(2e4)]}))
    assert result.storeys.loc[0, ["qu_kN", "qu_drift_angle"]].tolist() == pytest.approx(
        [500 + 2e4 * 0.016, 0.004]
    )


def test_an_elastic_spring_has_no_capacity(pick):
    result = check_building(building({"spring": [{"rule": "elastic", "stiffness_kN_m": 1e5}]}))
    assert "storey.x.spring.yield_kN" in pick(result.checks, key="capacity")["missing"].item()


def test_drift_includes_overall_bending():
    result = check_building(building({"spring": [spring(1e5)], "bending_stiffness_kNm2": 1e6}))
    assert result.storeys["drift_angle"].item() == pytest.approx(200 * (1 / 1e5 + 4**3 / 3e6) / 4)


def test_a_rigid_coupling_evens_out_the_drift():
    coupling = {"rule": "elastic", "stiffness_kNm_rad": 1e13}
    result = check_building(
        building({"spring": [spring(1e5)], "coupling": coupling}, {"spring": [spring(3e5)]})
    )
    angle = result.storeys["shear_kN"].sum() / 4e5 / 4
    assert result.storeys["drift_angle"].tolist() == pytest.approx([angle, angle], rel=1e-5)


def upper_stiffness(stiffness_ratio):
    """Over a ground storey of 1e5 kN/m, for two equal floors at T = 0.16 s."""
    shear_ratio = (1 + (2**0.5 - 0.5) * 0.32 / 1.48) / 2
    return 1e5 * shear_ratio * (2 / stiffness_ratio - 1)


def tall(**x):
    return building({"capacity_kN": 1000}, static={"x": {"width_m": 0.5} | x})


RANKED = {"frame_group": "FB", "wall_area_mm2": 0, "eccentricity_ratio": 0.3}
# The condition, its routes, and a building that sits on the limit at s = 1 and is worse above.
LIMITS = [
    ("height", "1", lambda s: building({}, height=18, static={"height_m": 20 * s})),
    ("height", "2-1, 2-2, 2-3", lambda s: building(*[{}] * 7, static={"height_m": 31 * s})),
    ("height", "3", lambda s: building(*[{}] * 25, height=2.4 * s)),
    ("slenderness", "2-1, 2-2, 2-3", lambda s: building({}, static={"x": {"width_m": 1 / s}})),
    ("drift", "2-1, 2-2, 2-3, 3", lambda s: building({"elastic_stiffness_kN_m": 1e4 / s})),
    (
        "drift",
        "2-1, 2-2, 2-3, 3",
        lambda s: building({"elastic_stiffness_kN_m": 6e3 / s}, static={"drift_limit": "1/120"}),
    ),
    (
        "stiffness-ratio",
        "2-1, 2-2, 2-3",
        lambda s: building(*({"elastic_stiffness_kN_m": k} for k in (1e5, upper_stiffness(0.6 / s)))),
    ),
    ("eccentricity", "2-1, 2-2, 2-3", lambda s: building({"eccentricity_ratio": 0.15 * s})),
    ("quantity", "1", lambda s: building({"wall_area_mm2": 1.2e5 / s, "column_area_mm2": 1e6})),
    (
        "quantity",
        "2-1",
        lambda s: building({"wall_area_mm2": 2e4 / s, "column_area_mm2": 5e5, "other_wall_area_mm2": 5e5}),
    ),
    (
        "quantity",
        "2-2",
        lambda s: building(
            {"wall_area_mm2": 0, "column_area_mm2": 1e6 / 1.8 / s, "other_wall_area_mm2": 9e9}
        ),
    ),
    ("capacity", "3", lambda s: building(RANKED | {"capacity_kN": 0.35 * 1.5 * 1000 / s})),
    ("overturning", "3", lambda s: tall(overturning_capacity_kNm=0.3 * 1000 * 4 / s)),
]


@pytest.mark.parametrize(("key", "routes", "build"), LIMITS)
def test_limit(pick, key, routes, build):
    for scale, verdict in ((0.999, "pass"), (1, "pass"), (1.001, "fail")):
        result = check_building(build(scale))
        assert pick(result.checks, key=key, routes=routes)["verdict"].iloc[0] == verdict, scale
    assert pick(result.routes, route=routes.split(", ")[0])["verdict"].item() == "fail"


def test_overturning(pick):
    def row(model):
        return pick(check_building(model).checks, key="overturning").iloc[0]

    assert row(tall(width_m=1))["verdict"] == "not-applicable"
    assert row(tall(width_m=1, overturning_capacity_kNm=1199))["verdict"] == "warning"
    assert row(tall(width_m=0.999))["missing"] == "static.x.overturning_capacity_kNm"
    static = {"x": {"width_m": 0.5, "overturning_capacity_kNm": 1100}}
    assert row(building({"capacity_kN": 250}, static=static))[["demand", "verdict"]].tolist() == [
        1000,
        "pass",
    ]
    assert row(building({}, static=static))["missing"] == "storey.x.capacity_kN"


def test_over_sixty_metres_needs_time_history(cli, tmp_path):
    path = tmp_path / "tower.toml"
    path.write_text(TOTALS * 16)
    assert "time-history analysis" in " ".join(cli("check", path).out.split())
    assert {row["verdict"] for row in cli("check", path, "--json").tables["routes"]} == {"fail"}


def test_the_soil_class_is_needed_only_from_tc_up():
    site = {"zone_factor": 0.9}
    assert storey_shears(building({}, height=20.0, site=site), 0.2) == pytest.approx([180e3])
    with pytest.raises(InputError, match=r"site\.soil_class"):
        storey_shears(building({}, height=21.0, site=site))


def test_a_height_far_from_the_storeys_is_doubted():
    with pytest.warns(SimsysWarning, match="add up to 4 m"):
        check_building(building({}, static={"height_m": 2}))


def test_basement():
    levels = [{"depth_m": 10, "weight_kN": 2000}, {"depth_m": 0, "weight_kN": 3000}]
    shears = check_building(building({}, basement=levels)).basement["shear_kN"]
    assert shears.tolist() == pytest.approx([200 + 300, 200 + 300 + 150])


def test_ds_from_stated_groups():
    walls = [
        {"wall_group": f"W{letter}", "eccentricity_ratio": 0, "elastic_stiffness_kN_m": 1e6}
        for letter in "ABCD"
    ]
    result = check_building(building(*walls, static={"structure": "wall-type"}))
    assert result.storeys["ds"].tolist() == [0.45, 0.5, 0.55, 0.55]
    assert ds_fes(building(RANKED), "x") == pytest.approx([0.35 * 1.5])
    with pytest.raises(InputError, match=r"storey\.x\.wall_share"):
        ds_fes(building({"frame_group": "FA", "eccentricity_ratio": 0}), "x")

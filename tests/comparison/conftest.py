import pytest

from simsys.building.building import Building

WEIGHT_KN = 9806.65  # 1000 t


@pytest.fixture(scope="session")
def one_storey():
    """A building of 1000 t with 5 % damping. Forces are over its weight; `keys` go into `[storey.x]`."""

    def build(period_s, rule, limits=None, name="One storey", height_m=4.0, keys=None, **spring):
        forces = {
            f"{key}_kN": spring.pop(key) * WEIGHT_KN for key in ("cracking", "strength") if key in spring
        }
        if "strength_kN" in forces:
            forces["yield_kN"] = forces.pop("strength_kN")
        stiffness = 1000 * (6.283185307179586 / period_s) ** 2
        along = {"spring": [{"rule": rule, "stiffness_kN_m": stiffness} | forces | spring]}
        along |= {"eccentricity_ratio": 0.0, "frame_group": "FA", "wall_share": 0.0} | (keys or {})
        return Building(
            name=name,
            site={"zone_factor": 1.0, "soil_class": 2},
            damping={"ratio": 0.05, "kind": "initial-stiffness"},
            limits=limits or {},
            storey=[{"height_m": height_m, "weight_kN": WEIGHT_KN, "x": along}],
        )

    return build


@pytest.fixture(scope="session", autouse=True)
def lines_derived_once():
    """Deriving CE and Ccr is tested elsewhere, and takes most of a small comparison's time."""
    from simsys.design.comparison import chart_case

    derive, known = chart_case.derive_thresholds, {}

    def remembered(suite, **options):
        key = tuple(record.checksum for record in suite)
        if key not in known:
            known[key] = derive(suite, **options)
        return known[key]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(chart_case, "derive_thresholds", remembered)
        yield

"""`pushover` and `ida` keep to the limits of single storeys, and list their defaults."""

import numpy as np
import pytest

from ground_motions import Record
from simsys import Building, ida, pushover
from simsys.checks.check import check_building
from simsys.report.dynamics.ida import ida_report
from simsys.report.dynamics.pushover import pushover_report

SPRING = {"rule": "bilinear", "stiffness_kN_m": 1e5, "yield_kN": 9000}


def building(*limits, top=SPRING, **of_top):
    storey = {"height_m": 3.0, "weight_kN": 2000}
    return Building(
        storey=[
            storey | {"label": "1F", "x": {"spring": [SPRING]}},
            storey | {"label": "2F", "x": {"spring": [top]}} | of_top,
        ],
        site={"zone_factor": 1.0, "soil_class": 2},
        damping={"ratio": 0.05, "kind": "initial-stiffness"},
        limits={"storey": list(limits)},
    )


def default_keys(report):
    (table,) = (each for each in report.inputs if each.name == "defaults")
    return set(table.rows["key"])


def test_the_capacity_is_read_where_a_storey_reaches_its_own_limit():
    described = building({"storey": "2F", "drift_angle": "1/300"})
    result = pushover(described, shape="uniform", sense="positive")
    assert result.case()["capacity_kN"].values == pytest.approx([2000, 1000])  # 10 mm at 100 kN/mm
    report = pushover_report(result)
    assert "storey 2F reaches 1/300" in report.findings[0].en
    assert {"post_yield_ratio", "limits.drift_angle"} <= default_keys(report)
    assert "limits.ductility" not in default_keys(report)
    stated = pushover(described, shape="uniform", drift_angle=0.01)
    assert stated.case()["capacity_kN"].values == pytest.approx([3000, 1500])


def test_ida_reaches_a_storeys_own_limit_sooner():
    record = Record(np.sin(np.arange(100) / 5), 0.02, unit="m/s2")
    results = [
        ida(each, record, [1.0, 20.0], measure="pga")
        for each in (building(), building({"storey": "1F", "drift_angle": "1/150"}))
    ]
    whole, own = (each["capacity"].values[0, 0, :2] for each in results)
    assert own == pytest.approx(whole * [1, 100 / 150], rel=0.003)  # the storeys are still elastic
    report = ida_report(results[1])
    assert "a storey's own" in report.findings[1].en and "post_yield_ratio" in default_keys(report)


def test_an_elastic_penthouse_leaves_the_storeys_their_qu():
    described = building(top={"rule": "elastic", "stiffness_kN_m": 1e6}, penthouse=True)
    assert check_building(described).storeys["qu_kN"].iloc[0] == pytest.approx(3000)

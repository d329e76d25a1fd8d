"""Isolated buildings that would pass, or run wrongly, without a word."""

import pytest

import simsys
from simsys.api.reports import report_of
from simsys.building.plausibility import unit_slips
from simsys.errors import InputError


@pytest.fixture(scope="module")
def flats():
    return simsys.read_building("isolated-flats")


def test_the_example_raises_no_doubt(flats):
    assert unit_slips(flats) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"limits.isolator_displacement_m": 0.6}, "strikes the wall may pass"),
        ({"limits.isolation_shear_coefficient": 18}, "18 % is written 0.18"),
        ({"limits.service_isolator_displacement_m": 0.5}, "not swapped"),
        ({"limits.collapse_isolator_displacement_m": 0.3}, "not swapped"),
        ({"storey.1.x.spring.1.stiffness_kN_m": 1560}, "would yield at 0.96 m"),  # in kN/cm
    ],
)
def test_a_slip_is_doubted(flats, changes, words):
    (doubt,) = unit_slips(flats.replace(changes))
    assert words in doubt.en


def test_a_wall_without_a_limit_is_doubted(flats):
    (doubt,) = unit_slips(flats.replace(limits={}))
    assert "at most 0.55" in doubt.en


def test_bounds_that_would_scale_nothing_are_refused(flats):
    inerter = {"kind": "inerter", "inertance_t": 500, "upper_factor": 1.2}
    with pytest.raises(InputError, match="do not scale an inertance"):
        flats.storey[0].x.replace(damper=[inerter])


@pytest.mark.slow
def test_striking_the_wall_leads_the_findings(flats, shaking):
    result = simsys.response(flats.replace({"storey.1.x.spring.3.gap_m": 0.05}), shaking)
    force = 500_000 * (result.peaks["isolator_displacement_m"].item() - 0.05)
    found = [each.en for each in report_of(result).findings if "'retaining wall' shuts" in each.en]
    assert "(nominal)" in found[0]
    assert float(found[0].split()[-2].replace(",", "")) == pytest.approx(force, rel=1e-3)
    assert not any("shuts" in each.en for each in report_of(simsys.response(flats, shaking)).findings)

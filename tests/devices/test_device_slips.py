"""Isolated buildings that would pass, or run wrongly, without a word."""

import pytest

import simsys
from simsys.api.reports import report_of
from simsys.building.plausibility import unit_slips
from simsys.design.assessment.constants import spring_constants
from simsys.errors import InputError
from simsys.models.stick import stick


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


def test_a_gap_is_listed_as_it_was_given(flats):
    wall = spring_constants(stick(flats)).set_index("spring").loc["retaining wall"].dropna()
    assert wall[["stiffness", "gap"]].tolist() == pytest.approx([500_000, 0.55])
    assert "yield_force" not in wall


def read_table(folder, *labels):
    rows = "".join(f"{label},3,5000,bilinear,500000,4000\n" for label in labels)
    (folder / "t.csv").write_text("階,階高 (m),重量 (kN),復元力特性,剛性 (kN/m),Qy (kN)\n" + rows, "utf-8")
    return simsys.read_building(folder / "t.csv", storey_direction="x")


@pytest.mark.parametrize("label", ["1F(免震層)", "1F（免震）", "1F (isolators)"])
def test_a_label_that_speaks_of_isolation_is_not_passed_over(tmp_path, label):
    with pytest.warns(Warning, match="storey 1.*taken as an ordinary storey"):
        read_table(tmp_path, "2F", label)


def test_isolation_rows_by_their_usual_names(tmp_path):
    assert read_table(tmp_path, "2F", "中間免震層", "1F").isolation_storey == 2
    assert read_table(tmp_path, "2F", "1F", "基礎免震").isolation_storey == 1


@pytest.mark.slow
def test_striking_the_wall_leads_the_findings(flats, shaking):
    result = simsys.response(flats.replace({"storey.1.x.spring.3.gap_m": 0.05}), shaking)
    force = 500_000 * (result.peaks["isolator_displacement_m"].item() - 0.05)
    found = [each.en for each in report_of(result).findings if "'retaining wall' shuts" in each.en]
    assert "(nominal)" in found[0]
    assert float(found[0].split()[-2].replace(",", "")) == pytest.approx(force, rel=1e-3)
    assert not any("shuts" in each.en for each in report_of(simsys.response(flats, shaking)).findings)

"""The columns of `simsys check` that outside scripts read, against arithmetic, on files of storey totals."""

from math import sqrt

import pytest
from pytest import approx

SITE = "[site]\nzone_factor = 0.9\nsoil_class = 2\n"
STOREY = "[[storey]]\nheight_m = 4.0\nweight_kN = 6000\nconcrete_N_mm2 = 24\n"
TOTALS = """[storey.{axis}]
wall_area_mm2 = 2.4e6
column_area_mm2 = 4.3e6
eccentricity_ratio = {eccentricity}
frame_group = "FA"
wall_group = "{group}"
wall_share = 0.5
"""
SPRING = """[[storey.{axis}.spring]]
rule = "bilinear"
stiffness_kN_m = {stiffness}
yield_kN = {strength}
post_yield_ratio = 0
"""
DIRECTIONS = {"x": (0.05, "WB", 1.0, 0.40), "y": (0.24, "WA", 1.3, 0.35)}  # Re and the group, then Fe and Ds
STIFFNESS, STRENGTH = (0.6e6, 1.5e6, 1.2e6), (9000, 6000, 5000)

AI = [1 + (1 / sqrt(share) - share) * 0.48 / 1.72 for share in (1, 2 / 3, 1 / 3)]  # T = 0.24 s
QUD = [0.9 * ai * weight for ai, weight in zip(AI, (18000, 12000, 6000), strict=True)]
RIGIDITY = [stiffness / qud for stiffness, qud in zip(STIFFNESS, QUD, strict=True)]
RS = [3 * each / sum(RIGIDITY) for each in RIGIDITY]
QU = [6000 * qud / QUD[1] for qud in QUD]  # storey 2 yields first
COLUMNS = ("ai", "shear_kN", "stiffness_ratio", "fes", "ds", "qun_kN", "qu_kN")


def text(axes, springs):
    parts = [SITE]
    for stiffness, strength in zip(STIFFNESS, STRENGTH, strict=True):
        parts.append(STOREY)
        for axis in axes:
            eccentricity, group, _, _ = DIRECTIONS[axis]
            parts.append(TOTALS.format(axis=axis, eccentricity=eccentricity, group=group))
            parts.append(SPRING.format(axis=axis, stiffness=stiffness, strength=strength) * springs)
    return "".join(parts)


def expected(axis, blank=()):
    _, _, fe, ds = DIRECTIONS[axis]
    for ai, qud, rs, qu in zip(AI, QUD, RS, QU, strict=True):
        fes = max(1, 2 - rs / 0.6) * fe
        values = zip(COLUMNS, (ai, 0.2 * qud, rs, fes, ds, ds * fes * qud, qu), strict=True)
        yield [None if column in blank else approx(value) for column, value in values]


@pytest.fixture
def check(cli, tmp_path):
    def run(content):
        path = tmp_path / "totals.toml"
        path.write_text(content)
        tables = cli("check", path, "--json").tables
        return [[row[column] for column in COLUMNS] for row in tables["storeys"]], tables

    return run


@pytest.mark.parametrize("axes", ["x", "xy"])
@pytest.mark.parametrize("springs", [False, True])
def test_storeys_and_verdicts(check, axes, springs):
    storeys, tables = check(text(axes, springs))
    blank = () if springs else ("stiffness_ratio", "fes", "qun_kN", "qu_kN")
    assert storeys == [row for axis in axes for row in expected(axis, blank)]
    # Storey 1 has 10,404 kN for routes 1 and 2-1, and 13,926 for 2-2: short of 16,200, 12,150 and 16,200.
    # With springs Rs = 0.35 closes route 2-3, and Qu = 7787 is short of Qun. Without, only Re along y does.
    verdicts = {"x": ["incomplete"] * 2, "y": ["fail", "incomplete"]}
    assert [(row["direction"], row["verdict"]) for row in tables["routes"]] == [
        (axis, verdict)
        for axis in axes
        for verdict in ["fail"] * 3 + (["fail"] * 2 if springs else verdicts[axis])
    ]


@pytest.mark.parametrize(
    ("key", "blank"),
    [
        ("zone_factor", ("shear_kN", "qun_kN")),
        ("soil_class", ()),
        ("eccentricity_ratio", ("fes", "qun_kN")),
        ("frame_group", ("ds", "qun_kN")),
        ("wall_group", ("ds", "qun_kN")),
        ("wall_share", ("ds", "qun_kN")),
        ("wall_area_mm2", ()),
        ("column_area_mm2", ()),
        ("concrete_N_mm2", ()),
    ],
)
def test_a_missing_key_blanks_only_what_needs_it(check, key, blank):
    storeys, _ = check("\n".join(line for line in text("x", True).splitlines() if not line.startswith(key)))
    assert storeys == list(expected("x", blank))


def test_a_route_says_what_was_met_and_what_is_missing(check):
    _, tables = check(text("x", True).replace("weight_kN = 6000", "weight_kN = 2000"))
    assert (tables["routes"][0]["verdict"], tables["routes"][0]["reason"]) == (
        "incomplete",
        "Met: height; wall and column quantity. Not checked: allowable bending; design shear. "
        "Needs [[column]], [[beam]], [[wall]].",
    )
    assert all("centre of rigidity" in row["note"] for row in tables["checks"] if row["key"] == "drift")
    assert "edge-drift" in {row["key"] for row in tables["judgements"]}
    assert tables["routes"][1]["reason"].startswith(
        "Fails: stiffness ratio, storey 1. Met: height; drift angle;"
    )

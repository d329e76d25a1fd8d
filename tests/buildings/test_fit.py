import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simsys.analysis.fitting.curve_table import read_curves
from simsys.analysis.fitting.fit import fit_springs
from simsys.analysis.fitting.trilinear_fit import fit_trilinear
from simsys.building.file import read_building
from simsys.errors import InputError, SimsysWarning

DRIFT, SHEAR = np.array([1, 3, 6, 10]), np.array([100, 140, 155, 175])
LONG = "階,層間変位 (mm),層せん断力 (kN)\n" + "".join(
    f"{storey}F,{d},{q * (40 - 10 * storey)}\n"
    for storey in (3, 2, 1)
    for d, q in zip(DRIFT, SHEAR, strict=True)
)


def one_storey(drift, shear, **options):
    return fit_springs(pd.DataFrame({"storey": 1, "drift_m": drift, "shear_kN": shear}), **options)


@pytest.mark.parametrize("sense", [1, -1])
def test_worked_example(sense):
    fit = fit_trilinear(sense * DRIFT, sense * SHEAR, late_from=0.4, area_to=0.6)
    drift, shear = fit.corners
    assert drift == pytest.approx([0, 12 / 11, 173 / 47, 10])
    assert shear == pytest.approx([0, 1200 / 11, 6740 / 47, 175])
    assert fit.final_stiffness == pytest.approx(5)


def test_the_third_line_does_not_depend_on_the_load_steps():
    drift = np.union1d(DRIFT, np.linspace(2, 2.5, 50))
    fine = fit_trilinear(drift, np.interp(drift, DRIFT, SHEAR), late_from=0.2)
    dense = np.linspace(2, 10, 200_001)
    assert fine.final_stiffness == pytest.approx(
        np.polyfit(dense, np.interp(dense, DRIFT, SHEAR), 1)[0], 1e-4
    )


@pytest.mark.filterwarnings("ignore::simsys.errors.SimsysWarning")
@given(st.floats(0.05, 30), st.floats(0, 0.2), st.integers(5, 80))
def test_smooth_curves_give_valid_springs_of_equal_area(reach, hardening, points):
    drift = np.linspace(0, reach, points)
    shear = 1 - np.exp(-drift) + hardening * drift
    spring = one_storey(drift, shear).spring("x", 1)
    assert spring.stiffness_kN_m == pytest.approx(shear[1] / drift[1], rel=1e-5)
    if spring.rule == "takeda":
        dense = np.linspace(0, reach, 5001)
        area = np.trapezoid(spring.to_si(3).backbone(dense), dense) / 1000
        assert area == pytest.approx(np.trapezoid(shear, drift), rel=1e-4)


def test_a_storey_that_has_barely_yielded_cracks_earlier():
    drift = np.linspace(0, 2, 40)
    fit = fit_trilinear(drift, 1 - np.exp(-drift))
    assert fit.shape == "trilinear"
    assert fit.cracking_secant > 0.75


def test_curves_with_fewer_corners():
    with pytest.warns(SimsysWarning, match="bilinear"):
        spring = one_storey([1, 2, 10], [100, 200, 240]).spring("x", 1)
    assert (spring.rule, spring.yield_kN, spring.post_yield_ratio) == ("bilinear", 200, 0.05)
    with pytest.warns(SimsysWarning, match="never yields"):
        assert one_storey([1, 2, 3], [50, 100, 150]).spring("x", 1).rule == "elastic"


def test_a_falling_branch_is_left_out_with_a_warning():
    with pytest.warns(SimsysWarning, match="falling branch"):
        falling = one_storey([*DRIFT, 20], [*SHEAR, 60])
    assert falling.spring("x", 1) == one_storey(DRIFT, SHEAR).spring("x", 1)


@pytest.mark.parametrize(
    ("drift", "shear", "options", "message"),
    [
        ([0, 1], [0, 5], {}, "storey 1, x: the curve has fewer than two points"),
        ([1, 3, 1, 3], [5, 6, 4, 5], {}, "goes back at point 3"),
        ([0, 1, 2], [3, 5, 6], {}, "no elastic slope"),
        ([1, np.inf], [5, 6], {}, "finite"),
        (DRIFT, SHEAR, {"rule": "bilinear"}, "no cracking point"),
        (DRIFT, SHEAR, {"late_from": 1}, "late_from is 1"),
    ],
)
def test_refusals(drift, shear, options, message):
    with pytest.raises(InputError, match=message):
        one_storey(drift, shear, **options)


def test_curves_side_by_side_and_as_angles(tmp_path):
    path = tmp_path / "wide.csv"
    path.write_text(
        "step,1F drift angle,1F Q (kN),2階 層間変位(cm),2階 層せん断力(kN)\n1,1/1000,90,0.2,50\n2,0.01,120\n",
        "utf-8",
    )
    curves = read_curves(path, direction="y", building=read_building("school"))
    assert curves.to_numpy().tolist() == [["y", 1, 0.004, 90], ["y", 2, 0.002, 50], ["y", 1, 0.04, 120]]
    with pytest.raises(InputError, match="line 2: drift angles need storey 1's height"):
        read_curves(path)


def test_command_writes_springs_that_a_building_file_takes(cli, tmp_path):
    path, out = tmp_path / "curves.csv", tmp_path / "out"
    path.write_text(LONG, "cp932")
    rows = cli("fit", path, "--building", "school", "--out", out, "--json", "--lang", "ja").tables["springs"]
    assert [row["stiffness_kN_m"] for row in rows] == [3e6, 2e6, 1e6]
    fitted, school = read_building(out / "building.toml"), read_building("school")
    assert fitted.storey[2].x.spring[0].yield_kN == pytest.approx(67400 / 47, rel=1e-5)
    assert fitted.along("y") == school.along("y")
    blocks = (out / "springs.toml").read_text().replace("# height_m =", "height_m = 3")
    (out / "own.toml").write_text(blocks.replace("# weight_kN =", "weight_kN = 5000"))
    assert [d.spring for d in read_building(out / "own.toml").along("x")] == [
        d.spring for d in fitted.along("x")
    ]
    assert (out / "fit-x.png").stat().st_size > 10_000
    assert "has 6 storeys" in cli("fit", path, "--building", "piloti").refusal

"""Buildings made and changed in a program."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

import hysteresis
import simsys
from simsys import Building, InputError

DAMPING = {"ratio": 0.03, "kind": "initial-stiffness"}


def uniform(**keys):
    arrays = {"height_m": 3, "weight_kN": np.full(2, 9806.65), "rule": "elastic", "stiffness_kN_m": 10**6}
    return Building.from_arrays(**arrays | keys, damping=DAMPING)


def test_arrays_make_the_textbooks_two_storey_frame():
    golden = (1 + 5**0.5) / 2  # equal masses and springs: omega is sqrt(k/m) over and times the golden ratio
    periods = simsys.modes(uniform())["period_s"].values.ravel()
    assert periods == pytest.approx(2 * np.pi / 1000**0.5 * np.array([golden, 1 / golden]))
    assert uniform(direction="y").spring_directions == ("y",)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"height_m": [3, 3, 3]}, "differ in length .height_m: 3, weight_kN: 2"),
        ({"stifness_kN_m": 1}, "Did you mean 'stiffness_kN_m'"),
        ({"height_m": [3, -1]}, "storey 2"),
        ({"direction": "z"}, "direction is 'z'"),
        ({"height_m": pd.Series([3, 4], ["2F", "1F"])}, "height_m has storey 2F before 1F"),
        ({"height_m": pd.Series([3, 4], ["RF", "2階"])}, "height_m has storey RF before 2階"),
        ({"height_m": pd.Series([3, 4], [2, 1])}, "height_m has storey 2 before 1"),
    ],
)
def test_wrong_arrays_are_refused_by_name(keys, message):
    with pytest.raises(InputError, match=message):
        uniform(**keys)


@pytest.mark.parametrize("index", [["1F", "2F"], [1, 2], [0, 1], [1, 0]])
def test_a_series_that_runs_upward_or_has_no_labels_is_an_array(index):
    assert [storey.height_m for storey in uniform(height_m=pd.Series([4, 3], index)).storey] == [4, 3]


@pytest.mark.parametrize(
    "arranged",
    [
        lambda table: table,
        lambda table: table.assign(storey=["1F", "2F"])[::-1],
        lambda table: table.assign(階=["1階", "2階"])[::-1],
        lambda table: table.set_axis(["1F", "2F"])[::-1],
        lambda table: table.set_axis([1, 2])[::-1],
    ],
)
def test_a_dataframe_is_read_as_a_storey_table(arranged):
    columns = {"階高 (mm)": [4000, 3000], "weight_kN": 1e4 / 3, "x stiffness (kN/mm)": [900, 700]}
    table = arranged(pd.DataFrame(columns | {"x rule": "elastic"}))
    building = Building.from_dataframe(table, name="Mine", damping=DAMPING)
    assert [storey.height_m for storey in building.storey] == [4, 3]
    assert [along.spring[0].stiffness_kN_m for along in building.along("x")] == [9e5, 7e5]
    assert building.name == "Mine"
    assert building.storey[0].weight_kN == pytest.approx(1e4 / 3, rel=1e-14)  # tables keep 15 digits


def test_a_fault_in_a_dataframe_names_its_row():
    with pytest.raises(InputError, match=r"^DataFrame: row 2, column 'height_m'"):
        Building.from_dataframe(pd.DataFrame({"height_m": [3, "tall"], "weight_kN": 5000}))


def test_a_dotted_key_changes_that_key_alone():
    school = simsys.read_building("school")
    changed = school.replace({"damping.ratio": np.float64(0.05)})
    assert (changed.damping.ratio, school.damping.ratio) == (0.05, 0.03)
    assert changed.replace(**{"damping.ratio": 0.03}) == school
    halved = school.replace({"storey.2-3.weight_kN": lambda weight: weight / 2})
    ratios = [new.weight_kN / old.weight_kN for new, old in zip(halved.storey, school.storey, strict=True)]
    assert ratios == [1, 0.5, 0.5]
    assert school.replace({"site.soil_class": None}).site.soil_class is None
    with pytest.raises(InputError, match="Did you mean 'ratio'"):
        school.replace({"damping.ration": 0.05})
    with pytest.raises(InputError, match="has no entry '4'"):
        school.replace({"storey.4.weight_kN": 1})
    with pytest.raises(InputError, match="ratio"):
        school.replace({"damping.ratio": 5})


def test_functions_take_a_buildings_name_or_path(tmp_path):
    simsys.write_building("school", tmp_path / "copy.toml")
    expected = simsys.modes(simsys.read_building("school"))
    assert simsys.modes("school").equals(expected)
    assert simsys.modes(building=tmp_path / "copy.toml").equals(expected)
    with pytest.raises(InputError, match="Did you mean 'school'"):
        simsys.check_building("schol")


def test_buildings_and_results_print_briefly_and_keep_names_as_text():
    building = simsys.read_building("frame-14").replace(name="<b>")
    assert repr(building).startswith("<Building '<b>': 14 storeys, 43 m") and len(str(building)) < 140
    result = simsys.check_building(building)
    assert len(repr(result)) < 2000 and max(map(len, repr(result).splitlines())) <= 100
    for page in (building._repr_html_(), result._repr_html_()):
        assert "&lt;b&gt;" in page and "<table>" in page


def test_a_springs_plot_shows_the_corners_between_turning_points():
    spring = hysteresis.Spring("bilinear", stiffness=100, yield_force=1, post_yield_ratio=0)
    loop, _ = spring.plot([0.05, -0.05, 0.05], ax=Figure().subplots()).lines
    displacement, force = loop.get_data()
    assert np.trapezoid(force, displacement) == pytest.approx(0.045 + 2 * 0.08, rel=1e-3)

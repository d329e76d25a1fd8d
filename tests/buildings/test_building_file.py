import re

import numpy as np
import pytest

from simsys.building.building import Building, Storey
from simsys.building.file import read_building, write_building
from simsys.building.storey_springs import Coupling, Spring
from simsys.errors import InputError, SimsysWarning

pytestmark = pytest.mark.filterwarnings("error")

SPRING = '[[storey.x.spring]]\nrule = "d-tri"\nstiffness_kN_m = 600000\nyield_kN = 4800\n'
STOREY = f"[[storey]]\nheight_m = 3.5\nweight_kN = 4000\n{SPRING}"
COUPLING = '[storey.x.coupling]\nrule = "bilinear"\nstiffness_kNm_rad = 1e6\nyield_kNm = 2000\n'
BENDING = "[storey.x]\nbending_stiffness_kNm2 = 1e9\n"
EXAMPLES = ["wall-block", "school", "piloti", "frame-14"]


def second(old, new):
    return STOREY + STOREY.replace(old, new)


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        path = tmp_path / "建物 A.toml"
        path.write_bytes(text.encode(encoding))
        return read_building(path)

    return read


@pytest.mark.parametrize(
    ("name", "storeys", "model_type"),
    [
        ("shear", 4, "shear"),
        ("flexure-shear", 3, "flexure-shear"),
        ("bending-shear", 8, "bending-shear"),
        ("tangent-damping", 3, "shear"),
    ],
)
def test_check_buildings_load(checks, name, storeys, model_type):
    building = read_building(checks / "buildings" / f"{name}.toml")
    assert (len(building.storey), building.model_type("x")) == (storeys, model_type)
    assert building.spring_directions == ("x",)


@pytest.mark.parametrize("name", [*EXAMPLES, "wpc-five"])
def test_examples_are_labelled_and_survive_writing(tmp_path, name):
    building = read_building(name)
    assert building.description.startswith("Our own example")
    write_building(building, tmp_path / "copy.toml")
    assert read_building(tmp_path / "copy.toml") == building


@pytest.mark.parametrize("name", EXAMPLES)
def test_wall_shares_of_the_examples_are_those_of_their_springs(name):
    building = read_building(name)
    for direction in building.along("x") + building.along("y"):
        walls = sum(spring.yield_kN for spring in direction.spring if spring.name == "wall")
        total = sum(spring.yield_kN for spring in direction.spring)
        assert direction.wall_share == pytest.approx(walls / total, abs=0.005)


def test_every_dynamic_key_survives_writing(read, tmp_path):
    building = read(
        'name = "=1+1 \\"校舎\\""\np_delta = true\n[limits]\ncollapse_drift_angle = "1/20"\n'
        '[damping]\nratio = 0.03\nkind = "rayleigh"\nmodes = [1, 2]\n'
        "[base]\nweight_kN = 900\n[base.x]\nsway_stiffness_kN_m = 2e6\nrocking_stiffness_kNm_rad = 1e8\n"
        f"rotary_inertia_t_m2 = 500\n{STOREY}{COUPLING}{STOREY}[storey.x]\ndamper_kNs_m = 300\n"
    )
    write_building(building, tmp_path / "copy.toml")
    assert read_building(tmp_path / "copy.toml") == building
    assert building.limits.collapse_drift_angle == 0.05
    assert building.base_along("x").rotary_inertia_t_m2 == 500
    assert building.base_along("y") is None


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp932", "euc_jp"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_any_ordinary_encoding(read, encoding, newline):
    text = f'name = "表町小学校"\n{STOREY}'
    assert read(text.replace("\n", newline), encoding) == read(text)


def test_what_a_japanese_keyboard_types_outside_text(read):
    typed = f'name　＝　"第１　校舎"\n{STOREY}'.replace("3.5", "３．５").replace('"d-tri"', "“d-tri”")
    assert read(typed) == read(f'name = "第１　校舎"\n{STOREY}')


def test_springs_in_si():
    failure = {"drift_angle": "1/100", "slope_ratio": 0.1, "residual_ratio": 0.4}
    spring = Spring(rule="trilinear", stiffness_kN_m=1e5, cracking_kN=100, yield_kN=300, alpha_y=0.5)
    forces = spring.replace(failure=failure).to_si(3.0).backbone([0.001, 0.006, 0.03, 0.04, 1.0])
    assert forces == pytest.approx([100e3, 300e3, 300e3, 200e3, 120e3])
    coupling = Coupling(rule="bilinear", stiffness_kNm_rad=1e6, yield_kNm=2000)
    assert coupling.to_si().backbone([0.001, 0.01]) == pytest.approx([1e6, 2e6])
    assert coupling.replace(yield_kNm=0).to_si() is None
    assert coupling.replace(stiffness_kNm_rad=0).to_si() is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (second("600000", "-1"), "storey 2, x, spring 1: 'stiffness_kN_m' must be above 0, but is -1."),
        (second("yield_kN", "yeild_kN"), "spring 1: unknown key 'yeild_kN'. Did you mean 'yield_kN'?"),
        (second("height_m", "height_mm"), "Did you mean 'height_m'? Its value must be in the unit"),
        (second("weight_kN = 4000\n", ""), "storey 2: 'weight_kN' is missing."),
        (second("3.5", '"3.5"'), "storey 2: 'height_m' must be a number, without quotes"),
        (second("3.5", "true"), "'height_m' must be a number"),
        (second("3.5", "nan"), "storey 2: 'height_m' must be"),
        (second("3.5", "inf"), "'height_m' must be a finite number"),
        (second("3.5", "3,5"), "line 9"),
        (second("d-tri", "d-try"), "storey 2, x, spring 1: There is no rule 'd-try'. Did you mean 'd-tri'?"),
        (second("yield_kN = 4800", ""), "storey 2, x, spring 1: The d-tri rule needs a strength."),
        (second("4800", "4800\ncracking_kN = 5000"), "storey 2, x, spring 1: The cracking force"),
        (second("4800", "4800\nalpha_y = 30"), "For 30 %, write 0.3."),
        (second("[[storey.x.spring]]", "[storey.x.spring]"), "[[double]] bracket"),
        (second(".x.", ".y."), "storey 2, x: [storey.x] is missing, though storey 1 has it."),
        (second(SPRING, "[storey.x]\n"), "storey 2, x: a spring is missing"),
        (STOREY + "failure = { slope_ratio = 0.1, residual_ratio = 0.3 }", "failure: give the drift"),
        (STOREY + f'name = "a"\n{SPRING}name = "a"', "two springs are named 'a'"),
        (STOREY * 2 + COUPLING, "storey 2, x: 'coupling' joins a storey to the one above"),
        (STOREY + BENDING + COUPLING + STOREY + BENDING, "cannot share a direction"),
        (STOREY + BENDING + STOREY, "storey 2, x: 'bending_stiffness_kNm2' is missing"),
        (STOREY.replace(SPRING, BENDING), "needs a spring beside it"),
        (STOREY + '[damping]\nratio = 3\nkind = "mass"', "damping: 'ratio' must be below 1, but is 3. For 3"),
        (STOREY + '[damping]\nratio = 0.03\nkind = "raleigh"', "Did you mean 'rayleigh'?"),
        (STOREY + '[damping]\nratio = 0.03\nkind = "mass"\nmodes = [1, 2]', "'modes' belongs to"),
        (STOREY + '[damping]\nratio = 0.03\nkind = "rayleigh"\nmodes = [1, 2]', "names mode 2"),
        (STOREY + '[damping]\nratio = 0.03\nkind = "rayleigh"\nmodes = [1]', "damping, modes 2"),
        (STOREY + "[base.x]\nsway_stiffness_kN_m = 1e6", "base: 'weight_kN' is missing"),
        (STOREY + "[base.x]\nrocking_stiffness_kNm_rad = 1e8\nsway_damper_kNs_m = 5", "does nothing without"),
        (STOREY + '[limits]\ndrift_angle = "1/0"', '"1/0" is not an angle'),
        (STOREY + "[limits]\ndrift_angle = 100", 'write "1/100"'),
        (STOREY + "[site]\nsoil_class = 4", "site: 'soil_class' must be at most 3"),
        (STOREY + "p_delta = true", "'p_delta' belongs at the top of the file"),
        ("format = 2\nnew_key = 1\n" + STOREY, "in format 2, and this simsys reads format 1. Upgrade"),
        ("", "'storey' is missing"),
        ("a = " + "[" * 5000, "not valid TOML"),
        (STOREY * 201, "'storey' has 201 entries, and the limit is 200."),
        (STOREY + SPRING * 100, "storey 1, x: 'spring' has 101 entries, and the limit is 100."),
    ],
    ids=lambda value: value[-30:],
)
def test_a_bad_file_gets_one_message_with_its_place(read, text, message):
    with pytest.raises(InputError) as refusal:
        read(text)
    assert message in str(refusal.value)
    assert str(refusal.value).count("建物 A.toml: ") == 1
    assert "\n" not in str(refusal.value)


def test_the_greatest_counts_are_allowed(read):
    assert len(read(STOREY.replace("4000", "400") * 200).storey) == 200
    assert len(read(STOREY.replace("4000", "40000") + SPRING * 99).storey[0].x.spring) == 100


def test_python_gets_the_same_messages():
    storey = {"height_m": np.float32(3), "weight_kN": np.int64(4000)}
    assert Building(storey=[Storey(**storey)]).storey[0].weight_kN == 4000
    with pytest.raises(InputError, match=r"^storey 2, x, spring 1: 'stiffness_kN_m' is missing"):
        Building(storey=[storey, storey | {"x": {"spring": [{"rule": "elastic"}]}}])
    with pytest.raises(InputError, match=r"^'height_m' must be above 0"):
        Storey(**storey).replace(height_m=0)
    with pytest.raises(InputError, match="Did you mean 'takeda'"):
        Spring(rule="takeda2", stiffness_kN_m=1, yield_kN=1)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3.5", "350", "'height_m' = 350 looks like a slip"),
        ("4000", "4000000", r"'weight_kN' = 4e\+06 looks like a slip"),
        ("4000", "4000\nconcrete_N_mm2 = 210", "not kgf/cm²"),
        ("600000", "600", "storey 1, x: 'stiffness_kN_m' looks like a slip.*2 storeys"),
        ("600000", "6e8", "'stiffness_kN_m' looks like a slip"),
        ("4800", "4800000", "the strength looks like a slip"),
        ("4800", "4800\n[storey.x]\nwall_area_mm2 = 2.4", "mm², not m²"),
    ],
)
def test_unit_slips_warn(read, old, new, message):
    with pytest.warns(SimsysWarning) as raised:
        read(STOREY.replace(old, new) * 2)
    assert any(re.search(message, str(warning.message)) for warning in raised)


def test_what_is_not_a_building_file(tmp_path):
    with pytest.raises(InputError, match="Did you mean 'piloti'"):
        read_building("pilotti")
    (tmp_path / "t.csv").write_text("storey,height_m\n")
    with pytest.raises(InputError, match="no rows below the headings"):
        read_building(tmp_path / "t.csv")
    with pytest.raises(InputError, match="cannot be written"):
        write_building(read_building("school"), tmp_path / "no" / "b.toml")

"""Nothing is read but what was dropped, and an edit changes one key."""

from base64 import b64encode

import pytest

import ground_motions
import simsys
from ground_motions import RecordError
from simsys.explore.drops import MAX_DROP_BYTES, Drops
from simsys.explore.storey_table import StoreyTable, edited

STOREYS = "storey,height_m,weight_kN\n1F,3.5,4000\n"
REFUSED = (simsys.InputError, RecordError)


def dropped(name, text):
    return {"name": name, "size": len(text), "content": b64encode(text.encode()).decode()}


@pytest.fixture
def drops(tmp_path):
    (folder := tmp_path.resolve() / "drops").mkdir()
    (tmp_path / "private.csv").write_text(STOREYS)
    return Drops(folder)


@pytest.mark.parametrize(
    "path", ["../private.csv", "..\\private.csv", "{outside}/private.csv", "../absent.csv"]
)
@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("storeys = '{}'", simsys.read_building),
        ("columns = '{}'\n[[storey]]\nheight_m = 3\nweight_kN = 1", simsys.read_building),
        ("[[record]]\nsource = '{}'", ground_motions.read),
        ("[[record]]\nsource = 'el-centro-ns'\nstations = '{}'", ground_motions.read),
    ],
)
def test_a_dropped_file_cannot_name_one_that_was_not(drops, text, read, path):
    (file,) = drops.keep([dropped("a.toml", text.format(path.format(outside=drops.folder.parent)))])
    if "stations" in text:
        file.write_text(file.read_text().replace("el-centro-ns", "wave.csv"))
        drops.keep([dropped("wave.csv", "0")])
    with drops.confined(), pytest.raises(REFUSED, match="not among the dropped files"):
        read(file)


def test_it_can_name_one_that_was_dropped_before(drops):
    drops.keep([dropped("階.csv", STOREYS)])
    (file,) = drops.keep([dropped("a.toml", "storeys = '階.csv'")])
    with drops.confined():
        assert simsys.read_building(file).storey[0].weight_kN == 4000


@pytest.mark.parametrize("name", ["../a.csv", "a/b.csv", "a\\b.csv", "..", ""])
def test_a_name_is_no_path(drops, name):
    with pytest.raises(simsys.InputError, match="plain file name"):
        drops.keep([dropped(name, "1")])


def test_a_drop_over_the_limit_is_refused(drops):
    with pytest.raises(RecordError, match="limit of 64 MB"):
        drops.keep([{"name": "a.csv", "size": MAX_DROP_BYTES + 1, "content": ""}])
    assert not list(drops.folder.iterdir())


@pytest.mark.parametrize("name", ["piloti", "piloti-damped", "isolated-flats"])
def test_an_edit_keeps_every_other_key(name):
    building = simsys.read_building(name)
    axis = building.spring_directions[-1]
    changed = edited(
        building, {StoreyTable.of(building, axis, {}).keys[0, "stiffness_kN_m"]: "４００００００"}
    )
    expected = building.model_dump()
    expected["storey"][-1][axis]["spring"][0]["stiffness_kN_m"] = 4e6
    assert changed.model_dump() == expected


def test_a_slip_is_named_and_stays_in_the_table():
    building, edits = simsys.read_building("school"), {"storey.3.weight_kN": "6,0o0"}
    with pytest.raises(simsys.InputError, match=r"storey\.3\.weight_kN is '6,0o0'"):
        edited(building, edits)
    assert StoreyTable.of(building, "x", edits).cells["weight_kN"][0] == "6,0o0"

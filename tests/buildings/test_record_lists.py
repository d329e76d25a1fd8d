import numpy as np
import pytest

import ground_motions
from ground_motions import RecordError, RecordWarning
from simsys.study.record_entry import load_entries

pytestmark = pytest.mark.filterwarnings("error")

ENTRY = (
    '[[record]]\nname = "Wave"\nsource = "data\\\\w.txt"\nunit = "gal"\ndt_s = 0.02\nown_pgv = "33.45kine"\n'
)
TWO_LEVELS = f'{ENTRY}pgv = "25kine"\nlevel = 1\n{ENTRY}pgv = "50kine"\nlevel = "L2"\n'


@pytest.fixture
def listing(tmp_path):
    (tmp_path / "data").mkdir()
    np.savetxt(tmp_path / "data" / "w.txt", 341.7 * np.cos(np.pi * np.arange(201) / 10), "%.4f")

    def write(text, encoding="utf-8"):
        (tmp_path / "waves.toml").write_bytes(text.encode(encoding))
        return tmp_path / "waves.toml"

    return write


def test_a_wave_at_two_levels(listing, cli):
    path = listing(TWO_LEVELS)
    records = ground_motions.read(path)
    assert [(each.name, each.label, each.level) for each in records] == [
        ("Wave", "Wave L1", 1),
        ("Wave", "Wave L2", 2),
    ]
    assert [round(100 * each.pga, 1) for each in records] == [255.4, 510.8]  # 341.7 x 25 or 50 / 33.45
    assert load_entries(["waves.toml"], path.parent) == records
    rows = cli("record", path, "--json").tables["records"]
    assert [row["pga_m_s2"] for row in rows] == pytest.approx([2.554, 5.108], abs=5e-4)


def test_a_list_as_a_japanese_editor_saves_it(listing):
    text = (
        TWO_LEVELS.replace("Wave", "八戸").replace("level = 1", "level\u3000＝\u3000１").replace("\n", "\r\n")
    )
    assert [each.label for each in ground_motions.read(listing(text, "cp932"))] == ["八戸 L1", "八戸 L2"]


def test_a_second_scaling_never_keeps_the_level(listing, cli):
    path = listing(TWO_LEVELS)
    assert "would scale it again" in cli("record", path, "--pgv", "50kine").refusal
    with pytest.warns(RecordWarning, match="no longer counts"):
        doubled = ground_motions.scale(ground_motions.read(path)[0], pgv="50kine")
    assert (doubled.level, round(100 * doubled.pga, 1)) == (None, 510.8)


def test_flags_scale_from_the_stated_pgv_and_serve_entries_that_lack_a_unit(listing, cli):
    path = listing(ENTRY.replace('unit = "gal"\n', ""))
    (row,) = cli("record", path, "--unit", "gal", "--pgv", "50kine", "--json").tables["records"]
    assert row["pga_m_s2"] == pytest.approx(5.108, abs=5e-4)


def test_a_code_wave_has_the_level_of_its_spectrum_unless_it_is_scaled(listing, monkeypatch):
    (made,) = ground_motions.read("el-centro-ns")
    monkeypatch.setattr("ground_motions.record_entry.code_wave", lambda *_, **__: made)  # fitting is slow
    wave = '[[record]]\nwave = "very-rare"\n'
    records = ground_motions.read(listing(f"{wave}{wave}scale = 0.2\n{wave}scale = 0.2\nlevel = 1"))
    assert [(each.level, round(each.pga / made.pga, 9)) for each in records] == [
        (2, 1),
        (None, 0.2),
        (1, 0.2),
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ENTRY + ENTRY + "pgv = 50", "record 2: 'pgv' must be text with a unit"),
        (ENTRY + "levle = 1", "Did you mean 'level'?"),
        (ENTRY + "level = 3", "Give 1 (rare motion) or 2"),
        (ENTRY + 'pgv = "50kine"\npga = "1g"', "scaled in one way"),
        (ENTRY.replace("33.45kine", "33.45"), "is not a positive velocity"),
        ('[[record]]\nwave = "rare"\nlevel = 2', "a rare wave is of level 1"),
        ('[[record]]\nsource = "waves.toml"', "cannot name another"),
        ('pgv = "50kine"\n' + ENTRY, "'pgv' stands outside"),
        ("[[storey]]\nheight_m = 3", "this is no record list"),
        ("[[record]\n", "not valid TOML"),
    ],
)
def test_refusals(listing, text, message):
    with pytest.raises(RecordError, match=r"waves\.toml: ") as refusal:
        ground_motions.read(listing(text))
    assert message in str(refusal.value)
    assert any("ぁ" <= letter <= "ん" for letter in refusal.value.ja)

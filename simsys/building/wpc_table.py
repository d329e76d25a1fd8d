"""The walls of a WPC building, from a CSV file or a workbook."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

from simsys.building.member_tables import warn_of_gaps
from simsys.building.wpc_keys import Flange, WpcWall
from simsys.errors import InputError
from simsys.inputs.headings import Column, columns_of, match_heading
from simsys.inputs.keyed_table import nested, read_table
from simsys.inputs.toml_file import naming
from simsys.language import Text

_ALIASES = {
    "name": ("wall", "壁名", "壁符号"),
    "length_mm": ("長さ", "壁長", "壁長さ"),
    "thickness_mm": ("厚さ", "壁厚"),
    "height_mm": ("高さ", "壁高さ"),
    "opening_length_mm": ("開口長さ", "開口幅"),
    "opening_height_mm": ("開口高さ",),
    "axial_kN": ("axial force", "軸力"),
    "axial_per_floor_kN": ("1層あたり軸力",),
    "start_beam_mm": ("始端壁梁内法",),
    "end_beam_mm": ("終端壁梁内法",),
    "spandrel_ratio": ("腰壁比",),
    "tension_bars_mm2": ("曲げ補強筋", "at"),
    "end_tension_bars_mm2": ("終端曲げ補強筋",),
    "vertical_bars_mm2": ("縦筋", "aw"),
    "joint_bars_mm2": ("水平接合筋", "ah"),
    "inclined_bars_mm2": ("斜め接合筋",),
    "inclination_deg": ("傾き",),
    "horizontal_web_ratio": ("横筋比",),
    "vertical_web_ratio": ("縦筋比",),
    "steel_N_mm2": ("鉄筋強度", "σy", "鋼種", "材質"),
    "vertical_steel_N_mm2": ("縦筋強度",),
    "web_steel_N_mm2": ("せん断補強筋強度",),
    "position_mm": ("位置",),
    "sides": ("側数",),
    "to_next_wall_mm": ("隣接壁内法",),
}
_BESIDE = {"length_mm": ("L",), "thickness_mm": ("t",), "height_mm": ("h",), "axial_kN": ("N",)}
_FLANGE = re.compile(r"(?:flange|直交壁)[\s._]*([1-9]\d?)[\s._]*(.+)", re.I)


def expand_wpc_walls(data: dict[str, Any], folder: Path) -> tuple[dict[str, Any], dict[str, Text]]:
    """The file's keys with `walls = "table.csv"` in `[wpc]` turned into walls, and where each came from."""
    if not isinstance(data.get("wpc"), dict) or "walls" not in data["wpc"]:
        return data, {}
    keys = dict(data["wpc"])
    source = keys.pop("walls")
    if not isinstance(source, str):
        raise InputError(
            "wpc: 'walls' names a table file in quotes. To list walls here, write [[wpc.wall]].",
            "wpc：'walls' には表のファイル名を書く。壁をここに書くには [[wpc.wall]] とすること。",
        )
    if "wall" in keys:
        raise InputError(
            "wpc: both 'walls' and [[wpc.wall]] are given. Keep the table or the blocks.",
            "wpc：'walls' と [[wpc.wall]] の両方がある。どちらか一方とすること。",
        )
    of_wall, of_flange = (columns_of(model, _ALIASES, _BESIDE) for model in (WpcWall, Flange))

    def match(heading: str) -> Column:
        if found := _FLANGE.fullmatch(heading):
            column = match_heading(found[2], of_flange)
            return replace(column, key=f"flange.{found[1]}.{column.key}")
        return match_heading(heading, of_wall)

    path = folder / source.replace("\\", "/")
    rows = read_table(path, match)
    keys["wall"] = [nested(row.values) for row in rows]
    for row, wall in zip(rows, keys["wall"], strict=True):
        with naming(path), naming(row.place):
            wall.update({"direction": axis} if (axis := row.direction()) else {})
    warn_of_gaps(path, rows, WpcWall)
    lead = Text(f"{path}: ", f"{path}：")
    origins = {f"wpc, wall {number}": lead + row.place for number, row in enumerate(rows, 1)}
    return data | {"wpc": keys}, origins

"""Members from spreadsheets: `columns = "columns.csv"` stands for the `[[column]]` blocks, and so on."""

import re
from pathlib import Path
from typing import Any

from simsys.building import members
from simsys.errors import InputError, warn
from simsys.inputs.headings import match_heading
from simsys.inputs.keyed_table import Column, Row, columns_of, partly_filled, read_table
from simsys.inputs.schema import Description, validate
from simsys.inputs.toml_file import naming
from simsys.language import Text

_MODELS: dict[str, type[members.Member]] = {
    "column": members.Column,
    "beam": members.Beam,
    "wall": members.Wall,
}
_ALIASES = {
    "x_m": ("X座標", "X位置"),
    "y_m": ("Y座標", "Y位置"),
    "kind": ("種別", "種類"),
    "steel_N_mm2": (
        "鋼種",
        "材質",
        "主筋鋼種",
        "主筋材質",
        "主筋材種",
        "主筋強度",
        "鉄筋種別",
        "steel grade",
    ),
    "hoop_steel_N_mm2": tuple(
        bars + word
        for bars in ("帯筋", "あばら筋", "せん断補強筋")
        for word in ("鋼種", "材質", "材種", "強度")
    ),
    "slab_steel_N_mm2": ("スラブ筋鋼種", "スラブ筋材質", "スラブ筋強度"),
    "stiffness_factor": ("剛性増大率", "剛度増大率"),
    "size_x_mm": ("Dx",),
    "size_y_mm": ("Dy",),
    "width_mm": ("b", "幅", "梁幅"),
    "depth_mm": ("D", "せい", "梁せい"),
    "thickness_mm": ("t", "壁厚"),
    "axial_kN": ("NL", "軸力", "長期軸力"),
    "bars_x": ("主筋X",),
    "bars_y": ("主筋Y",),
    "all_bars": ("全主筋",),
    "top_bars": ("上端筋", "上端"),
    "bottom_bars": ("下端筋", "下端"),
    "slab_bars": ("スラブ筋",),
    "bar_centre_mm": ("dt", "bar center"),
    "hoops": ("stirrups", "あばら筋", "スターラップ", "STP"),
    "hoops_x": ("帯筋X",),
    "hoops_y": ("帯筋Y",),
    "joint_hoops": ("接合部帯筋",),
    "horizontal_bars": ("横筋",),
    "vertical_bars": ("縦筋",),
    "end_bars": ("端部筋",),
    "gravity_shear_kN": ("Q0",),
    "long_term_shear_kN": ("QL",),
    "opening_width_m": ("開口幅",),
    "opening_height_m": ("開口高さ",),
}
_BESIDE: dict[str, tuple[str, ...]] = {
    "axial_kN": ("N",),
    "thickness_mm": ("tw",),
    "steel_N_mm2": ("σy",),
    "hoop_steel_N_mm2": ("σwy",),
}
_BESIDE |= {key: ("配筋",) for key in _ALIASES if "bars" in key or "hoops" in key}
_POSITIONS = ("x_m", "y_m")
_ROOF = re.compile(r"\bR(?:FL?|階)?\b", re.I)
_BOTH_HOOPS = Column(
    "hoops", "text", ("帯筋", "フープ", "せん断補強筋"), beside=("配筋",)
)  # of a column, in x and y
_WALL_KINDS = {
    "耐力壁": "bearing",
    "耐震壁": "bearing",
    "袖壁": "wing",
    "雑壁": "non-bearing",
    "非耐力壁": "non-bearing",
}


def _read_members(path: Path, model: type[members.Member], roof: int) -> list[members.Member]:
    columns = [Column("storey", "text"), *(Column(key, aliases=_ALIASES[key]) for key in _POSITIONS)]
    columns += columns_of(model, _ALIASES, _BESIDE) + ([_BOTH_HOOPS] if model is members.Column else [])

    def match(heading: str) -> Column:
        """A cell of positions may list several, so it is read as text and converted afterwards."""
        column = match_heading(heading, columns)
        if column.key not in _POSITIONS:
            return column
        return Column(f"{column.key} {column.factor}", "text")

    rows = read_table(path, match)
    by_floor = model is members.Beam and any(_ROOF.search(str(row.values.get("storey"))) for row in rows)
    found = []
    for row in rows:
        with naming(path), naming(row.place):
            values = _keys(row, model)
            if by_floor and "storey" in values:
                values["storey"] = _storeys_below(values["storey"], roof)
            found.append(validate(model, values))
    warn_of_gaps(path, rows, model)
    return found


def _keys(row: Row, model: type[members.Member]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in row.values.items():
        key, _, factor = key.partition(" ")
        with naming(key):
            values[key] = (
                [round(at * float(factor), 9) for at in members.listed_numbers(value)] if factor else value
            )
    if "direction" in model.model_fields and (axis := row.direction()):
        values["direction"] = axis
    if "kind" in values:
        values["kind"] = _WALL_KINDS.get(values["kind"], values["kind"].lower())
    if model is members.Column and (hoops := values.pop("hoops", None)):
        values = {"hoops_x": hoops, "hoops_y": hoops} | values
    return values


def _storeys_below(floors: str, roof: int) -> str:
    """A schedule that has an RF names beams by their floors: a beam of 2F tops storey 1."""
    return re.sub(r"\d+", lambda floor: str(int(floor[0]) - 1), _ROOF.sub(str(roof + 1), floors))


def warn_of_gaps(path: Path, rows: list[Row], model: type[Description]) -> None:
    """Of empty cells in partly filled columns, where a value stands in. Others mean that there is none."""
    standing_in = {
        key for key, field in model.model_fields.items() if not field.is_required() and field.default
    }
    for doubt in partly_filled(rows, lambda _, key: key in standing_in):
        warn(Text(f"{path}: ", f"{path}：") + doubt)


def expand_members(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A building file's contents with the tables that it names read in. Paths start from `folder`."""
    data = dict(data)
    storeys = data["storey"] if isinstance(data.get("storey"), list) else []
    roof = sum(isinstance(storey, dict) and not storey.get("penthouse") for storey in storeys)
    for key, model in _MODELS.items():
        if (name := data.pop(f"{key}s", None)) is None:
            continue
        blocks = data.get(key, [])
        if not isinstance(name, str) or not isinstance(blocks, list):
            raise InputError(
                f"'{key}s' names a table, as in {key}s = \"{key}s.csv\". List members here as [[{key}]].",
                f"'{key}s' には {key}s = \"{key}s.csv\" のように表を指定する。"
                f"部材をここに書くには [[{key}]] とすること。",
            )
        data[key] = [*_read_members(folder / name.replace("\\", "/"), model, roof), *blocks]
    return data

"""Members from spreadsheets: `columns = "columns.csv"` stands for the `[[column]]` blocks, and so on."""

from pathlib import Path
from typing import Any

from simsys.building import members
from simsys.errors import InputError
from simsys.inputs.headings import match_heading
from simsys.inputs.keyed_table import Column, columns_of, read_table
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import naming

_MODELS: dict[str, type[members.Member]] = {
    "column": members.Column,
    "beam": members.Beam,
    "wall": members.Wall,
}
_ALIASES = {
    "size_x_mm": ("Dx",),
    "size_y_mm": ("Dy",),
    "width_mm": ("b", "幅", "梁幅"),
    "depth_mm": ("D", "せい", "梁せい"),
    "thickness_mm": ("t", "壁厚"),
    "axial_kN": ("NL", "軸力", "長期軸力"),
    "bars_x": ("主筋X",),
    "bars_y": ("主筋Y",),
    "all_bars": ("全主筋",),
    "top_bars": ("上端筋",),
    "bottom_bars": ("下端筋",),
    "slab_bars": ("スラブ筋",),
    "bar_centre_mm": ("dt", "bar center"),
    "hoops": ("stirrups", "あばら筋"),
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
_POSITIONS = ("x_m", "y_m")


def _read_members(path: Path, model: type[members.Member]) -> list[members.Member]:
    columns = [Column("storey", "text"), *map(Column, _POSITIONS), *columns_of(model, _ALIASES)]
    factors = {}

    def match(heading: str) -> Column:
        """A cell of positions may list several, so it is read as text and converted afterwards."""
        column = match_heading(heading, columns)
        factors[column.key] = column.factor
        return Column(column.key, "text") if column.key in _POSITIONS else column

    found = []
    for row in read_table(path, match):
        values = dict(row.values)
        for key in values.keys() & {"direction", "kind"}:
            values[key] = values[key].lower()
        with naming(f"{path}: {row.place}"):
            for key in values.keys() & _POSITIONS:
                with naming(key):
                    values[key] = [round(at * factors[key], 9) for at in members.listed_numbers(values[key])]
            found.append(validate(model, values))
    return found


def expand_members(data: dict[str, Any], folder: Path) -> dict[str, Any]:
    """A building file's contents with the tables that it names read in. Paths start from `folder`."""
    data = dict(data)
    for key, model in _MODELS.items():
        if (name := data.pop(f"{key}s", None)) is None:
            continue
        blocks = data.get(key, [])
        if not isinstance(name, str) or not isinstance(blocks, list):
            raise InputError(
                f"'{key}s' names a table, as in {key}s = \"{key}s.csv\". List members here as [[{key}]]."
            )
        data[key] = [*_read_members(folder / name, model), *blocks]
    return data

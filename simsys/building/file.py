"""Reads and writes building files."""

import re
from pathlib import Path
from typing import Any, Literal

import tomli_w

from simsys.building.building import Axis, Building, DampingKind
from simsys.building.member_tables import expand_members
from simsys.building.plausibility import unit_slips
from simsys.building.storey_table import TABLE_KEYS, Origins, expand_storeys
from simsys.building.wpc_table import expand_wpc_walls
from simsys.errors import InputError, holding_warnings, system_cause, warn
from simsys.inputs.bundled import locate
from simsys.inputs.grid import TABLE_SUFFIXES, split_source
from simsys.inputs.paths import user_path
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import FORMAT, load_toml, naming
from simsys.language import Text, option


def read_building(
    source: str | Path,
    *,
    storey_rule: str | None = None,
    storey_order: Literal["ground-first", "top-first"] | None = None,
    storey_direction: Axis | None = None,
    damping: float | None = None,
    damping_kind: DampingKind | None = None,
    zone: float | None = None,
    soil: int | None = None,
) -> Building:
    """Read a building from its file, or from a table of its storeys.

    The keyword arguments give what a table cannot. With a building file they replace its own keys.

    Parameters
    ----------
    source : str or Path
        The name of a bundled example, or the path of a TOML file, a workbook or a CSV file.
        `book.xlsx#X,Y` picks sheets.
    storey_rule : str, optional
        The hysteresis rule of a table's springs that name none, such as "takeda".
    storey_order : {"ground-first", "top-first"}, optional
        The order of a table's rows, where their labels do not tell it.
    storey_direction : {"x", "y"}, optional
        The direction of a table that names none.
    damping : float, optional
        The fraction of critical damping: 0.03 is 3 %.
    damping_kind : str, optional
        What the damping is proportional to.
    zone : float, optional
        The zone factor Z.
    soil : {1, 2, 3}, optional
        The soil class.

    Returns
    -------
    Building

    Examples
    --------
    >>> import simsys
    >>> building = simsys.read_building("ten-storey", damping=0.02)
    >>> building.storey_labels[0], building.storey[0].x.spring[0].rule, building.damping.ratio
    ('1F', 'takeda', 0.02)
    """
    table, _ = split_source(user_path(source))
    if table.suffix.lower() in TABLE_SUFFIXES:
        path = user_path(source)
        data: dict[str, Any] = {"name": table.stem, "storeys": path.name}
    else:
        path = locate(source, "building")
        data = {"name": path.stem} | load_toml(path)
    with naming(path), holding_warnings() as doubts:  # a file that is refused gets that one message
        _refuse_stray_keys(list(data.values()))
        data |= _given(storey_rule=storey_rule, storey_order=storey_order, storey_direction=storey_direction)
        data = _with_keys(data, "site", _given(zone_factor=zone, soil_class=soil))
        data = _with_damping(data, _given(ratio=damping, kind=damping_kind))
        data, origins = expand_storeys(data, path.parent)
        data, wall_origins = expand_wpc_walls(data, path.parent)
        data = expand_members(data, path.parent)
        try:
            building = validate(Building, data)
        except InputError as error:
            raise InputError(_located(Text.of(error), origins | wall_origins)) from None
    for doubt in doubts + unit_slips(building, f"{path}: "):
        warn(doubt)
    return building


def _given(**keys: object) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}


def _with_keys(data: dict[str, Any], table: str, keys: dict[str, Any]) -> dict[str, Any]:
    own = data.get(table, {})
    return data | {table: own | keys} if keys and isinstance(own, dict) else data


def _with_damping(data: dict[str, Any], keys: dict[str, Any]) -> dict[str, Any]:
    if len(keys) == 1 and "damping" not in data:
        both = f"{option('damping', 0.03)} {option('damping_kind', 'tangent-stiffness')}"
        raise InputError(
            f"damping needs its ratio and its kind. Give both, as in {both}.",
            f"減衰には減衰定数と種類の両方が必要である。{both} のように指定すること。",
        )
    if keys.get("kind", "rayleigh") != "rayleigh" and isinstance(data.get("damping"), dict):
        data["damping"].pop("modes", None)
    return _with_keys(data, "damping", keys)


def _located(message: Text, origins: Origins) -> Text:
    """The message with the table row that the fault came from, if it came from one."""
    entry = re.match(r"(\D*\d+)(, [xy]\b)?", message.en)
    origin = entry and (origins.get(entry[0]) or origins.get(entry[1]))
    return origin + Text(": ", "：") + message if origin else message


def _refuse_stray_keys(node: object) -> None:
    """TOML gives a key to the last heading above it, which is not what a key added at the end meant."""
    if isinstance(node, dict):
        for key in node.keys() & {"p_delta", "storeys", *TABLE_KEYS}:
            raise InputError(
                f"'{key}' belongs at the top of the file, above every [heading]. Move it there.",
                f"'{key}' はファイルの先頭（すべての [見出し] より上）に書くこと。",
            )
        node = list(node.values())
    for part in node if isinstance(node, list) else ():
        _refuse_stray_keys(part)


def building_toml(building: Building) -> str:
    """The text of one self-contained file that reads back as the same building."""
    keys = building.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    return tomli_w.dumps({"format": FORMAT, "name": building.name} | keys)


def write_building(building: Building, path: str | Path) -> None:
    """Write a building as one self-contained building file.

    Parameters
    ----------
    building : Building
        What it took from tables is written out in full.
    path : str or Path
        The TOML file to write. One that exists is replaced.

    Examples
    --------
    >>> import simsys
    >>> simsys.write_building(simsys.read_building("school"), "mine.toml")
    >>> len(simsys.read_building("mine.toml").storey)
    3
    """
    content = building_toml(building).encode()
    try:
        user_path(path).write_bytes(content)
    except OSError as error:
        cause = system_cause(error)
        raise InputError(
            f"{path}: the file cannot be written ({cause}).",
            f"{path}：ファイルに書き込めない（{cause.ja}）。",
        ) from None

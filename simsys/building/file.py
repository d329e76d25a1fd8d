"""Reads and writes building files."""

import re
import warnings
from pathlib import Path

import tomli_w

from simsys.building.building import Building
from simsys.building.member_tables import expand_members
from simsys.building.plausibility import unit_slips
from simsys.building.storey_table import expand_storeys
from simsys.building.wpc_table import expand_wpc_walls
from simsys.errors import InputError, SimsysWarning
from simsys.inputs.bundled import locate
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import FORMAT, load_toml, naming
from simsys.language import Text


def read_building(source: str | Path) -> Building:
    """The building in `source`: the path of a TOML file, or the name of a bundled example."""
    path = locate(source, "building")
    if path.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods"):
        raise InputError(f'{path}: this is a table. Give a TOML file that says storeys = "{path.name}".')
    data = load_toml(path)
    with naming(path):
        _refuse_stray_keys(list(data.values()))
        data, origins = expand_storeys({"name": path.stem} | data, path.parent)
        data, wall_origins = expand_wpc_walls(data, path.parent)
        data = expand_members(data, path.parent)
        try:
            building = validate(Building, data)
        except InputError as error:
            raise InputError(_located(Text.of(error), origins | wall_origins)) from None
    for doubt in unit_slips(building, f"{path}: "):
        warnings.warn(SimsysWarning(doubt), stacklevel=2)
    return building


def _located(message: Text, origins: dict[str, str]) -> Text:
    """The message with the table row that the fault came from, if it came from one."""
    entry = re.match(r"\D*\d+", message.en)
    return f"{origins[entry[0]]}: " + message if entry and entry[0] in origins else message


def _refuse_stray_keys(node: object) -> None:
    """TOML gives a key to the last heading above it, which is not what a key added at the end meant."""
    if isinstance(node, dict):
        for key in node.keys() & {"p_delta", "storeys", "storey_order"}:
            raise InputError(f"'{key}' belongs at the top of the file, above every [heading]. Move it there.")
        node = list(node.values())
    for part in node if isinstance(node, list) else ():
        _refuse_stray_keys(part)


def building_toml(building: Building) -> str:
    """The text of one self-contained file that reads back as the same building."""
    keys = building.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
    return tomli_w.dumps({"format": FORMAT, "name": building.name} | keys)


def write_building(building: Building, path: str | Path) -> None:
    """Write the building to `path` as one self-contained building file."""
    content = building_toml(building).encode()
    try:
        Path(path).expanduser().write_bytes(content)
    except OSError as error:
        raise InputError(f"{path}: the file cannot be written ({error.strerror}).") from None

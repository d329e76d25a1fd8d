"""Reads and writes building files."""

import re
import warnings
from pathlib import Path

import tomli_w

from simsys.errors import InputError, SimsysWarning
from simsys.models.building import Building
from simsys.models.plausibility import unit_slips
from simsys.models.schema import validate
from simsys.study.bundled import locate
from simsys.study.member_tables import expand_members
from simsys.study.storey_table import expand_storeys
from simsys.study.toml_file import FORMAT, load_toml, naming


def read_building(source: str | Path) -> Building:
    """The building in a TOML file, or the bundled example of that name."""
    path = locate(source, "building")
    if path.suffix.lower() in (".csv", ".xlsx", ".xls", ".ods"):
        raise InputError(f'{path}: this is a table. Give a TOML file that says storeys = "{path.name}".')
    data = load_toml(path)
    with naming(path):
        data, origins = expand_storeys({"name": path.stem} | data, path.parent)
        data = expand_members(data, path.parent)
        try:
            building = validate(Building, data)
        except InputError as error:
            storey = re.match(r"storey (\d+)", str(error))
            if storey and origins:
                raise InputError(f"{origins[int(storey[1]) - 1]}: {error}") from None
            raise
    for doubt in unit_slips(building):
        warnings.warn(f"{path}: {doubt}", SimsysWarning, stacklevel=2)
    return building


def write_building(building: Building, path: str | Path) -> None:
    """Write one self-contained TOML file that reads back as the same building."""
    data = {"format": FORMAT} | building.model_dump(
        mode="json", by_alias=True, exclude_unset=True, exclude_none=True
    )
    try:
        Path(path).write_text(tomli_w.dumps(data), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: the file cannot be written ({error.strerror}).") from None

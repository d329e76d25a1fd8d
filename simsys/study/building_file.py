"""Reads and writes building files."""

from pathlib import Path

import tomli_w

from simsys.errors import InputError
from simsys.models.building import Building
from simsys.models.schema import validate
from simsys.study.toml_file import FORMAT, load_toml, naming


def read_building(source: str | Path) -> Building:
    """The building in a TOML file, or the bundled example of that name."""
    path = Path(source)
    data = load_toml(path)
    with naming(path):
        return validate(Building, data)


def write_building(building: Building, path: str | Path) -> None:
    """Write one self-contained TOML file that reads back as the same building."""
    data = {"format": FORMAT} | building.model_dump(
        mode="json", by_alias=True, exclude_unset=True, exclude_none=True
    )
    try:
        Path(path).write_text(tomli_w.dumps(data), encoding="utf-8")
    except OSError as error:
        raise InputError(f"{path}: the file cannot be written ({error.strerror}).") from None

"""The study and building files that come with simsys."""

import os
import re
import tomllib
from pathlib import Path
from typing import Literal, get_args

from simsys.errors import InputError, suggestion

Shelf = Literal["study", "building"]


def bundled_folder(shelf: Shelf) -> Path:
    """Where the files lie: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    studies = package / "studies" if (package / "studies").is_dir() else package.parent / "studies"
    return studies / "buildings" if shelf == "building" else studies


def bundled_files(shelf: Shelf) -> dict[str, Path]:
    """The bundled studies or buildings, by name."""
    return {path.stem: path for path in sorted(bundled_folder(shelf).glob("*.toml"))}


def locate(name_or_path: str | Path, shelf: Shelf) -> Path:
    """The user's own file if there is one of that name, or else the bundled one."""
    path = Path(name_or_path).expanduser()
    if path.is_file():
        return path
    bundled = bundled_files(shelf)
    name = str(name_or_path)
    if name in bundled:
        return bundled[name]
    if path.is_dir():
        raise InputError(f"{name} is a folder. Give a {shelf} file (.toml) or one of: {', '.join(bundled)}.")
    if path.suffix or len(path.parts) > 1:
        raise InputError(
            f"{name}: no such file. Check the path, or name a bundled {shelf}: {', '.join(bundled)}."
        )
    raise InputError(f"'{name}' is neither a file nor a bundled {shelf}. {suggestion(name, bundled)}")


def catalogue() -> list[dict[str, str]]:
    """The name, shelf and one-line description of everything that is bundled."""
    entries = []
    for shelf in get_args(Shelf):
        for name, path in bundled_files(shelf).items():
            keys = tomllib.loads(path.read_text("utf-8"))
            about = keys.get("description") or keys.get("name", "")
            entries.append({"name": name, "kind": shelf, "description": about})
    return entries


def copy_bundled(name: str, destination: str | Path) -> list[Path]:
    """Copy a bundled study or building and its tables to a new file, or into a folder. Replaces nothing."""
    bundled = bundled_files("building") | bundled_files("study")
    if name not in bundled:
        raise InputError(f"'{name}' is not a bundled study or building. {suggestion(name, bundled)}")
    source, target = bundled[name], Path(destination).expanduser()
    if target.is_dir() or not target.suffix:
        target /= source.name
    tables = re.findall(r'^[^#\n]*"([\w-]+\.(?:csv|xlsx))"', source.read_text("utf-8"), re.MULTILINE)
    copies = {target: source} | {target.parent / table: source.parent / table for table in tables}
    for path in copies:
        if os.path.lexists(path):
            raise InputError(f"{path} exists already, and is left as it is. Give another name or folder.")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        for path, original in copies.items():
            with path.open("xb") as file:
                file.write(original.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}. Give another name or folder.") from None
    return list(copies)

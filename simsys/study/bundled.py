"""The study and building files that come with simsys."""

from pathlib import Path
from typing import Literal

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

"""The study and building files that come with simsys."""

import os
import re
import tomllib
from pathlib import Path
from typing import Literal, get_args

from simsys.errors import InputError, suggestion, system_cause
from simsys.inputs.paths import user_path
from simsys.language import Text

Shelf = Literal["study", "building"]
_NOUNS_JA = {"study": "スタディ", "building": "建物"}
_OTHER_NAME = Text("Give another name or folder.", "別の名前かフォルダを指定すること。")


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
    path = user_path(name_or_path)
    if os.path.isfile(path):  # noqa: PTH113, as Path.is_file raises for a name that is too long
        return path
    bundled = bundled_files(shelf)
    name = str(name_or_path)
    if name in bundled:
        return bundled[name]
    noun, names = _NOUNS_JA[shelf], ", ".join(bundled)
    if os.path.isdir(path):  # noqa: PTH112
        raise InputError(
            f"{name} is a folder. Give a {shelf} file (.toml) or one of: {names}.",
            f"{name} はフォルダである。{noun}ファイル（.toml）か、次のどれかを指定すること：{names}。",
        )
    if path.suffix or len(path.parts) > 1:
        raise InputError(
            f"{name}: no such file. Check the path, or name a bundled {shelf}: {names}.",
            f"{name}：ファイルがない。パスを確認するか、同梱の{noun}を指定すること：{names}。",
        )
    raise InputError(
        Text(
            f"'{name}' is neither a file nor a bundled {shelf}. ",
            f"'{name}' はファイルでも同梱の{noun}でもない。",
        )
        + suggestion(name, bundled)
    )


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
    """Copy a bundled study or building with its tables and waves to a new file or a folder. Replaces none."""
    bundled = bundled_files("building") | bundled_files("study")
    if name not in bundled:
        raise InputError(
            Text(
                f"'{name}' is not a bundled study or building. ",
                f"'{name}' は同梱のスタディでも建物でもない。",
            )
            + suggestion(name, bundled)
        )
    source, target = bundled[name], user_path(destination)
    if target.is_dir() or not target.suffix:
        target /= source.name
    tables = re.findall(r'^[^#\n]*"([\w-]+\.(?:csv|xlsx))"', source.read_text("utf-8"), re.MULTILINE)
    copies = {target: source} | {target.parent / table: source.parent / table for table in tables}
    for waves in bundled_folder("study").glob(f"waves/{name}-*.toml"):
        copies[target.parent / waves.name] = waves
    for path in copies:
        if os.path.lexists(path):
            raise InputError(
                Text(
                    f"{path} exists already, and is left as it is. ",
                    f"{path} はすでにあるので、上書きしない。",
                )
                + _OTHER_NAME
            )
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        for path, original in copies.items():
            with path.open("xb") as file:
                file.write(original.read_bytes())
    except OSError as error:
        cause = system_cause(error)
        raise InputError(
            Text(f"Cannot write {target}: {cause}. ", f"{target} に書き込めない：{cause.ja}。") + _OTHER_NAME
        ) from None
    return list(copies)

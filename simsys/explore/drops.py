"""Files dropped on the page. They are copied to a folder of their own, and nothing outside it is read."""

import os
import re
from base64 import b64decode
from collections.abc import Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TypedDict

from ground_motions import limits
from ground_motions.origins import confined_to
from simsys.errors import InputError

MAX_DROP_BYTES = limits.MAX_FILE_BYTES
MAX_DROP_FILES = 1000


class Dropped(TypedDict):
    name: str
    size: int
    content: str  # Base64. The browser leaves it empty if the drop is over the limit


class Drops:
    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def keep(self, files: Sequence[Dropped]) -> list[Path]:
        """A file replaces an earlier one of its name, and may name any that was dropped before."""
        if len(files) > MAX_DROP_FILES:
            raise InputError(
                f"more than {MAX_DROP_FILES} files are dropped at once. Drop a part of them.",
                f"一度にドロップできるファイルは {MAX_DROP_FILES} 個までである。一部だけを使うこと。",
            )
        size = sum(max(file["size"], len(file["content"]) * 3 // 4 - 2) for file in files)
        limits.check_size(size, MAX_DROP_BYTES)
        limits.check_size(
            size + sum(each.stat().st_size for each in self.folder.iterdir()), limits.MAX_ARCHIVE_BYTES
        )
        paths = [self.folder / _file_name(file["name"]) for file in files]
        for path, file in zip(paths, files, strict=True):
            path.write_bytes(b64decode(file["content"]))
        return paths

    def confined(self) -> AbstractContextManager[None]:
        return confined_to(self.folder)

    def without_folder(self, text: str) -> str:
        return text.replace(f"{self.folder}{os.sep}", "")


def _file_name(name: str) -> str:
    if name.strip(". ") == "" or re.search(r"[/\\\x00-\x1f]", name) or Path(name).name != name:
        raise InputError(
            f"{name!r} is not a plain file name. Rename the file.",
            f"{name!r} はファイル名として使えない。名前を変えること。",
        )
    return name

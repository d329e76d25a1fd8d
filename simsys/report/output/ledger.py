"""The list of what simsys wrote into a folder, with a checksum of each file, as `sha256sum` lays it out."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

LEDGER = ".simsys-files"

# "unverified": listed by the first release, which kept no checksums, so it may have been edited since.
Standing = Literal["unchanged", "edited", "unverified", "foreign"]

_LINE = re.compile(r"(?:([0-9a-f]{64})  )?([^/\\\0.][^/\\\0]*)")


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def checksum_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@dataclass(frozen=True)
class Ledger:
    """Pairs of a name and a checksum. A name has two while its file is being replaced."""

    entries: frozenset[tuple[str, str]]

    @staticmethod
    def of(folder: Path) -> "Ledger":
        path = folder / LEDGER
        lines = path.read_text("utf-8", "surrogateescape").splitlines() if path.is_file() else []
        return Ledger(frozenset((found[2], found[1] or "") for found in map(_LINE.fullmatch, lines) if found))

    @property
    def names(self) -> list[str]:
        return sorted({name for name, _ in self.entries})

    def standing(self, path: Path) -> Standing:
        """Whether a file that exists is still what was written."""
        name = path.name.casefold()  # some file systems ignore case
        known = {digest for each, digest in self.entries if each.casefold() == name}
        if not known or path.is_symlink() or not path.is_file():
            return "foreign"
        return "unchanged" if checksum_of(path) in known else "unverified" if "" in known else "edited"

    def keeping(self, names: Iterable[str]) -> "Ledger":
        kept = set(names)
        return Ledger(frozenset(entry for entry in self.entries if entry[0] in kept))

    def __or__(self, other: "Ledger") -> "Ledger":
        return Ledger(self.entries | other.entries)

    def content(self) -> bytes:
        lines = (f"{digest}  {name}\n" if digest else f"{name}\n" for name, digest in sorted(self.entries))
        return "".join(lines).encode("utf-8", "surrogateescape")

"""The files in a folder or an archive, read into memory and never unpacked to disk."""

import bz2
import gzip
import io
import lzma
import os
import re
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from ground_motions import limits, sheets, text
from ground_motions.errors import RecordError
from ground_motions.language import Text
from ground_motions.origins import note_input

File = tuple[str, bytes]

_MAX_DEPTH = 4  # NIED sends a tar of tar.gz files
_COMPRESSED: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_CLUTTER = re.compile(r"(?:^|/)(?:\.[^./]|__MACOSX|~\$|Thumbs\.db$|desktop\.ini$)")


@dataclass
class _Budget:
    """What one archive, with all inside it, has unpacked so far."""

    size: int = 0
    files: int = 0

    def spend(self, size: int = 0, files: int = 0) -> None:
        self.size += size
        self.files += files
        limits.check_size(self.size, limits.MAX_ARCHIVE_BYTES)
        _check_files(self.files)


@dataclass
class _Metered:
    stream: IO[bytes]
    budget: _Budget

    def read(self, size: int) -> bytes:
        self.budget.spend(size)
        return self.stream.read(size)


def files_in(path: Path) -> Iterator[File]:
    """The name and content of a file, or of each file within a folder or an archive, however nested."""
    for file in _walk(path) if path.is_dir() else [path]:
        try:
            yield from _unpacked(readable(str(file)), load(file), _Budget(), 0)
        except RecordError as error:
            raise RecordError(f"{readable(str(file))}: " + Text.of(error)) from None


def readable(path: str) -> str:
    """The path as text, where a part of it is in an encoding other than the system's, such as Shift_JIS."""
    parts = re.split(r"(/)", path)
    return "".join(
        text.decode(os.fsencode(part)) if re.search("[\udc80-\udcff]", part) else part for part in parts
    )


def load(path: Path) -> bytes:
    note_input(path)
    try:
        with path.open("rb") as stream:
            head = stream.read(512)
            limit = limits.MAX_ARCHIVE_BYTES if _is_packed(head) else limits.MAX_FILE_BYTES
            limits.check_size(os.fstat(stream.fileno()).st_size, limit)
            data = head + stream.read(None if path.is_file() else limit)
    except OSError as error:
        raise RecordError(
            f"the file cannot be read ({error.strerror}). Check the path.",
            f"ファイルを読めない（{error.strerror}）。パスを確かめること。",
        ) from None
    limits.check_size(len(data), limit)
    return data


def _check_files(count: int) -> None:
    if count > limits.MAX_FILES:
        raise RecordError(
            f"there are more files than the limit of {limits.MAX_FILES:,}. Take a part of them.",
            f"ファイル数が上限の {limits.MAX_FILES:,} を超える。一部だけを使うこと。",
        )


def _walk(folder: Path) -> list[Path]:
    def refuse(error: OSError) -> None:
        raise RecordError(
            f"the folder {error.filename} cannot be read ({error.strerror}). Check its permissions.",
            f"フォルダ {error.filename} を読めない（{error.strerror}）。アクセス権を確かめること。",
        )

    files: list[Path] = []
    try:
        for parent, folders, names in os.walk(folder, onerror=refuse):
            folders[:] = [name for name in folders if not _CLUTTER.search(name)]
            files += [Path(parent, name) for name in names if not _CLUTTER.search(name)]
            _check_files(len(files))
    except RecordError as error:
        raise RecordError(f"{folder}: " + Text.of(error)) from None
    return sorted(file for file in files if file.is_file())


def _is_tar(head: bytes) -> bool:
    return head[257:262] == b"ustar"


def _is_packed(head: bytes) -> bool:
    return head.startswith((b"PK\x03\x04", b"PK\x05\x06", *_COMPRESSED)) or _is_tar(head)


def _unpacked(name: str, data: bytes, budget: _Budget, depth: int) -> Iterator[File]:
    if not _is_packed(data) or sheets.is_workbook(data):
        limits.check_size(len(data))
        yield name, data
        return
    if depth == _MAX_DEPTH:
        raise RecordError(
            f"archives are nested more than {_MAX_DEPTH} deep. Unpack the outer ones.",
            f"アーカイブの入れ子が {_MAX_DEPTH} 段を超える。外側を展開すること。",
        )
    try:
        members = sorted(_members(data, budget))
    except RecordError:
        raise
    except Exception as error:  # each library has its own errors for damage and for passwords
        raise RecordError(
            f"the archive cannot be opened ({error}). Get it again, or unpack it first.",
            f"アーカイブを開けない（{error}）。入手し直すか、先に展開すること。",
        ) from None
    for member, content in members:
        if not _CLUTTER.search(member):
            yield from _unpacked(f"{name}/{member}" if member else name, content, budget, depth + 1)


def _members(data: bytes, budget: _Budget) -> Iterator[File]:
    stream: Any = io.BytesIO(data)
    if data.startswith(b"PK") and not _is_tar(data):
        yield from _zip_members(zipfile.ZipFile(stream), budget)
        return
    for mark, opener in _COMPRESSED.items():
        if data.startswith(mark) and not _is_tar(data):
            stream = opener(stream)
    is_tar = _is_tar(stream.read(512))
    stream.seek(0)
    if not is_tar:
        content = stream.read(limits.MAX_FILE_BYTES + 1)
        limits.check_size(len(content))
        budget.spend(len(content))
        yield "", content
        return
    metered: Any = _Metered(stream, budget)
    with tarfile.open(fileobj=metered, mode="r|", encoding="latin-1") as archive:
        for entry in archive:
            budget.spend(files=1)
            limits.check_size(entry.size)
            if entry.isfile() and (member := archive.extractfile(entry)):
                budget.spend(entry.size if entry.issparse() else 0)
                name = (
                    entry.name if "path" in entry.pax_headers else text.decode(entry.name.encode("latin-1"))
                )
                yield name.removeprefix("./"), member.read()
    while metered.read(limits.MEGABYTE):  # the checksum of a compressed stream is at its end
        pass


def _zip_members(archive: zipfile.ZipFile, budget: _Budget) -> Iterator[File]:
    entries = [entry for entry in archive.infolist() if not entry.is_dir()]
    budget.spend(sum(entry.file_size for entry in entries), len(entries))
    limits.check_size(max((entry.file_size for entry in entries), default=0))
    for entry in entries:
        # Without the UTF-8 flag, a name is in the code page of the machine that packed it.
        name = entry.filename if entry.flag_bits & 0x800 else text.decode(entry.orig_filename.encode("cp437"))
        with archive.open(entry) as member:
            yield name, member.read(entry.file_size + 1)

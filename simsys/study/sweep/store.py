"""The finished chunks of a sweep, in its output folder."""

import errno
import hashlib
import json
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import filelock

from simsys.errors import InputError, system_cause
from simsys.language import Text, option
from simsys.report.output.folder import check_folder
from simsys.report.output.stored_datasets import stored_attributes
from simsys.study.sweep.identity import differences
from simsys.study.sweep.work import Chunk

FOLDER = "sweep-chunks"
RESULT = "sweep.nc"
_DIGEST = 32  # bytes of SHA-256
RUN_AGAIN = Text(
    "run the same command again: the finished chunks are kept.",
    "同じコマンドを再実行すること。計算済みのチャンクは残っている。",
)
_MAKE_ROOM = Text(
    "Free some space, or move the folder to another disk,", "空きを作るか、フォルダを別のディスクに移して、"
)


class Store:
    """A chunk's file is a checksum of the rest, a checksum of the study's inputs, and the content.

    So each file proves by itself that it is whole, and whose it is. `inputs.json` serves to say what changed.
    """

    def __init__(self, out: Path, inputs: Mapping[str, Any]) -> None:
        self.out, self.folder, self.inputs = out, out / FOLDER, inputs
        self._owner = hashlib.sha256(json.dumps(inputs, sort_keys=True).encode()).digest()

    @contextmanager
    def opened(self) -> Iterator[None]:
        """Take the folder for this study alone. The system frees the lock however the process ends."""
        check_folder(self.out)
        self.refuse_other_results()  # before anything is made here, and again under the lock
        lock = filelock.FileLock(self.folder / "lock", timeout=0)
        with self._writing(self.folder):
            self.folder.mkdir(parents=True, exist_ok=True)
            try:
                lock.acquire()
            except filelock.Timeout:
                raise InputError(
                    f"another simsys is running a sweep in {self.out}. "
                    f"Wait for it, or choose another {option('out')}.",
                    f"別の simsys が {self.out} でスイープを実行中である。"
                    f"終了を待つか、{option('out')} を変えること。",
                ) from None
        try:
            self.refuse_other_results()
            self._write(self.folder / "inputs.json", json.dumps(self.inputs, indent=1).encode())
            yield
        finally:
            lock.release()

    def refuse_other_results(self) -> None:
        """Raise if the folder holds chunks or a result that came from other inputs."""
        whole = (found for path in sorted(self.folder.glob("*.chunk")) if (found := _whole(path)))
        if (first := next(whole, None)) and not first.startswith(self._owner):
            listing = self.folder / "inputs.json"
            self._refuse(_parsed(listing.read_bytes()) if listing.is_file() else {})
        # A result that cannot be read is no loss, and a file of the user's is never replaced.
        stored = stored_attributes(self.out / RESULT)
        if stored and (earlier := _parsed(stored.get("inputs", ""))) != self.inputs:
            self._refuse(earlier)

    def _refuse(self, earlier: Mapping[str, Any]) -> None:
        changes = differences(earlier, self.inputs) if earlier else ""
        raise InputError(
            f"{self.out} holds the results of a sweep with other inputs{': ' if changes else ''}{changes}. "
            f"They are left as they are. Choose another {option('out')}, undo the change, "
            "or delete that folder.",
            f"{self.out} には入力の異なるスイープの結果がある{'：' if changes else ''}{changes}。"
            f"それには手を付けていない。{option('out')} を変えるか、変更を戻すか、フォルダを削除すること。",
        )

    def require_room(self, size: int) -> None:
        if size > (free := shutil.disk_usage(self.folder).free):
            raise InputError(
                f"this sweep needs about {size / 1e6:,.0f} MB more in {self.out}, and {free / 1e6:,.0f} MB "
                f"are free. {_MAKE_ROOM} and {RUN_AGAIN}",
                f"{self.out} にあと約 {size / 1e6:,.0f} MB が必要だが、空きは {free / 1e6:,.0f} MB である。"
                f"{_MAKE_ROOM.ja}{RUN_AGAIN.ja}",
            )

    def has(self, chunk: Chunk) -> bool:
        return self._path(chunk).exists()

    def read(self, chunk: Chunk) -> bytes | None:
        """The content, or None if the chunk is missing or damaged."""
        found = _whole(self._path(chunk))
        if found and not found.startswith(self._owner):
            raise InputError(
                f"{self._path(chunk)} comes from a sweep with other inputs. Move it away, and {RUN_AGAIN}",
                f"{self._path(chunk)} は入力の異なるスイープのものである。別の場所に移して、{RUN_AGAIN.ja}",
            )
        return found[_DIGEST:] if found else None

    def write(self, chunk: Chunk, content: bytes) -> None:
        path, rest = self._path(chunk), self._owner + content
        self._write(path, _seal(path, rest) + rest)

    def _path(self, chunk: Chunk) -> Path:
        return self.folder / f"{chunk}.chunk"

    def _write(self, path: Path, content: bytes) -> None:
        unfinished = self.folder / "unfinished"  # one name will do under the lock, so a kill leaves no litter
        with self._writing(path):
            try:
                unfinished.write_bytes(content)
                unfinished.replace(path)
            finally:
                unfinished.unlink(missing_ok=True)

    @contextmanager
    def _writing(self, path: Path) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            remedy = _MAKE_ROOM if full else Text("Mend that,", "原因を除いて、")
            raise InputError(
                f"Cannot write {path}: {system_cause(error)}. {remedy} and {RUN_AGAIN}",
                f"{path} に書き込めない：{system_cause(error).ja}。{remedy.ja}{RUN_AGAIN.ja}",
            ) from None


def _seal(path: Path, rest: bytes) -> bytes:
    """Covers the name too, so that one chunk cannot pass for another."""
    return hashlib.sha256(path.name.encode(errors="replace") + rest).digest()


def _whole(path: Path) -> bytes | None:
    try:
        content = path.read_bytes()
    except OSError:
        return None
    return content[_DIGEST:] if content[:_DIGEST] == _seal(path, content[_DIGEST:]) else None


def _parsed(text: str | bytes) -> dict[str, Any]:
    try:
        inputs = json.loads(text)
    except ValueError:
        return {}
    return inputs if isinstance(inputs, dict) else {}

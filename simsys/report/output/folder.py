"""Puts files into an output folder: whole or not at all, and never over a file of the user's."""

import errno
import os
import tempfile
import uuid
from collections.abc import Mapping
from pathlib import Path

from simsys.errors import InputError

LEDGER = ".simsys-files"  # the names of the files that simsys wrote here, and so may replace


def _refusal(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        remedy = "Free some space, or choose a folder on another disk."
    elif isinstance(error, PermissionError) and path.is_file():
        remedy = "Close it if another program has it open, or choose another folder."
    else:
        remedy = "Choose another folder."
    return InputError(f"Cannot write {path}: {error.strerror or error}. {remedy}")


def check_folder(folder: Path) -> None:
    """Refuse a folder that could not be made or written to. Leaves nothing behind."""
    try:
        nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise InputError(f"Cannot write into {folder}: {nearest} is not a folder. Choose another folder.")
        with tempfile.TemporaryFile(dir=nearest, buffering=0) as probe:
            probe.write(b"0")
    except OSError as error:
        raise _refusal(folder, error) from None


def write_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write every file under a temporary name, and only then move them all into place."""
    check_folder(folder)
    staged: dict[Path, Path] = {}
    path = folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        ledger = folder / LEDGER
        ours = set(ledger.read_text("utf-8", errors="replace").splitlines()) if ledger.is_file() else set()
        for name, content in files.items():
            path = folder / name
            if path.is_dir() or (path.exists() and name not in ours and path.read_bytes() != content):
                raise InputError(
                    f"{path} exists and was not written by simsys, so it is left as it is. "
                    "Move it away, or choose another folder."
                )
        listing = "".join(f"{name}\n" for name in sorted(ours | set(files))).encode()
        for name, content in {LEDGER: listing, **files}.items():
            path = folder / name
            staged[path] = folder / f".{uuid.uuid4().hex}.part"
            staged[path].write_bytes(content)
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        for temporary in staged.values():
            temporary.unlink(missing_ok=True)
    return [folder / name for name in files]

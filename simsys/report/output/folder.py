"""Puts files into an output folder: whole or not at all, and never over an input or the user's own work."""

import errno
import itertools
import os
import shutil
import tempfile
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from simsys.errors import InputError, system_cause, warn
from simsys.interrupts import uninterrupted
from simsys.language import Text
from simsys.report.output.folder_lock import locked
from simsys.report.output.ledger import LEDGER, Ledger, checksum, checksum_of

__all__ = ["EARLIER", "LEDGER", "check_folder", "write_files"]

EARLIER = ".simsys-earlier"  # holds what had to make way, but may be the user's work
_STAGING = ".simsys-staging"  # one name will do under the lock, so a killed run's litter is found again
_MAX_NAMED = 6

_OTHER_FOLDER = Text("Choose another folder.", "別のフォルダを指定すること。")
_MOVE_AWAY = Text("Move it away, or choose another folder.", "移動するか、別のフォルダを指定すること。")


@dataclass
class _Plan:
    """What becomes of the files that are in the folder, by name."""

    dropped: list[str] = field(default_factory=list)  # replaced or outdated, and exactly as we wrote them
    set_aside: list[str] = field(default_factory=list)
    left: list[str] = field(default_factory=list)  # of an earlier run
    inputs: list[str] = field(default_factory=list)
    current: list[str] = field(default_factory=list)  # they hold their new content already


def _refusal(path: Path, error: OSError) -> InputError:
    remedy = _OTHER_FOLDER
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        remedy = Text(
            "Free some space, or choose a folder on another disk.",
            "空き容量を増やすか、別のディスクのフォルダを指定すること。",
        )
    elif isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113, which never raises
        remedy = Text(
            "Close it if another program has it open, or choose another folder.",
            "他のプログラムで開いていれば閉じるか、別のフォルダを指定すること。",
        )
    cause = system_cause(error)
    return InputError(
        Text(f"Cannot write {path}: {cause}. ", f"{path} に書き込めない：{cause.ja}。") + remedy
    )


def check_folder(folder: Path) -> None:
    """Refuse a folder that could not be made or written to. Leaves nothing behind."""
    try:
        if "\0" in str(folder):
            raise OSError(errno.EINVAL, os.strerror(errno.EINVAL))
        nearest = next(path for path in (folder, *folder.absolute().parents) if os.path.lexists(path))
        if not nearest.is_dir():
            raise InputError(
                Text(
                    f"Cannot write into {folder}: {nearest} is not a folder. ",
                    f"{folder} に書き込めない：{nearest} はフォルダではない。",
                )
                + _OTHER_FOLDER
            )
        with tempfile.TemporaryFile(dir=nearest, buffering=0) as probe:
            probe.write(b"0")
    except OSError as error:
        raise _refusal(folder, error) from None


def write_files(folder: Path, files: Mapping[str, bytes], inputs: Collection[str] = ()) -> list[Path]:
    """Make `files` the folder's result, in place of the last one. The run's `inputs` stay as they are."""
    check_folder(folder)
    new = {name: checksum(content) for name, content in files.items()}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with locked(folder):
            ledger = Ledger.of(folder)
            plan = _plan(folder, ledger, new, inputs)
            aside = _carry_out(plan, folder, files, ledger, new)
    except OSError as error:
        raise _refusal(folder, error) from None
    if plan.set_aside:
        names = _listed(plan.set_aside)
        warn(
            f"an earlier simsys kept no checksums in {folder}, so edits to its files cannot be ruled out. "
            f"These were moved to {aside}: {names}.",
            f"{folder} には旧版の simsys がチェックサムを残しておらず、編集の有無がわからない。"
            f"次のファイルを {aside} に移した：{names.ja}。",
        )
    if plan.left:
        names = _listed(plan.left)
        warn(
            f"{folder} also holds files of an earlier run, which are no part of this result: {names}.",
            f"{folder} には以前の実行のファイルも残っている。今回の結果ではない：{names.ja}。",
        )
    return [folder / name for name in files]


def _listed(names: list[str]) -> Text:
    shown, more = ", ".join(names[:_MAX_NAMED]), len(names) - _MAX_NAMED
    return Text(f"{shown} and {more} more", f"{shown} ほか {more} 個") if more > 0 else Text.of(shown)


def _identity(path: str | Path) -> tuple[int, int] | str:
    """The same for every name of a file, such as one in another case."""
    with suppress(OSError):
        if (status := Path(path).stat()).st_ino:
            return status.st_dev, status.st_ino
    return os.path.realpath(path)


def _plan(folder: Path, ledger: Ledger, new: Mapping[str, str], inputs: Collection[str]) -> _Plan:
    plan, read = _Plan(), {_identity(path) for path in inputs}
    replaced = [name for name in new if os.path.lexists(folder / name)]
    for name in replaced:
        path = folder / name
        if path.is_file() and checksum_of(path) == new[name]:
            plan.current.append(name)
        elif _identity(path) in read:
            raise InputError(
                Text(
                    f"{path} is an input of this run, and a result would replace it. Nothing was written. ",
                    f"{path} は今回の入力であり、結果で上書きされてしまう。何も書き込んでいない。",
                )
                + _OTHER_FOLDER
            )
        elif (standing := ledger.standing(path)) == "unchanged":
            plan.dropped.append(name)
        elif standing == "unverified":
            plan.set_aside.append(name)
        else:
            why = Text("exists and was not written by simsys", "は simsys が書いたファイルではない")
            if standing == "edited":
                why = Text("has changed since simsys wrote it", "は simsys が書いた後に変更されている")
            raise InputError(
                Text(
                    f"{path} {why}, so it is left as it is. Nothing was written. ",
                    f"{path} {why.ja}ので、上書きしない。何も書き込んでいない。",
                )
                + _MOVE_AWAY
            )
    taken = {(name.casefold(), _identity(folder / name)) for name in replaced}
    for name in ledger.names:
        path = folder / name
        if not path.is_file() or (name.casefold(), _identity(path)) in taken:
            continue
        if _identity(path) in read:
            plan.inputs.append(name)
        elif _outlasts_its_report(name, plan):
            plan.left.append(name)
        else:
            fates = {"unchanged": plan.dropped, "unverified": plan.set_aside}
            fates.get(ledger.standing(path), plan.left).append(name)
    return plan


def _outlasts_its_report(name: str, plan: _Plan) -> bool:
    """Records and building files are input for further work, and a sweep may have taken days."""
    if name.startswith("floor_") and name[6:7].isdigit():  # these are numbered by the rows of runs.csv
        return "runs.csv" not in (*plan.dropped, *plan.set_aside)
    return name.startswith("record-") or name in ("wave.csv", "sweep.nc") or name.endswith((".toml", ".AT2"))


def _carry_out(
    plan: _Plan, folder: Path, files: Mapping[str, bytes], ledger: Ledger, new: Mapping[str, str]
) -> Path:
    """Write every file beside the folder's own, and only then exchange them. Returns where some went."""
    staging = path = folder / _STAGING
    aside = next(each for n in itertools.count(1) if not os.path.lexists(each := folder / EARLIER / str(n)))
    written = Ledger(frozenset(new.items()))
    # The first ledger vouches for the old files and the new, in case the machine stops halfway.
    ledgers = {"during": ledger | written, "after": ledger.keeping([*plan.left, *plan.inputs]) | written}
    fresh = [name for name in files if name not in plan.current]
    moves = [
        *((folder / name, staging / f"old-{number}") for number, name in enumerate(plan.dropped)),
        *((folder / name, aside / name) for name in plan.set_aside),
        *((staging / f"new-{number}", folder / name) for number, name in enumerate(fresh)),
    ]
    done: list[tuple[Path, Path]] = []
    try:
        shutil.rmtree(staging, ignore_errors=True)
        staging.mkdir()
        for number, name in enumerate(fresh):
            path = folder / name
            (staging / f"new-{number}").write_bytes(files[name])
        path = folder / LEDGER
        for stage, listing in ledgers.items():
            (staging / stage).write_bytes(listing.content())
        with uninterrupted():
            (staging / "during").replace(path)
            try:
                if plan.set_aside:
                    aside.mkdir(parents=True)
                for source, target in [*moves, (staging / "after", folder / LEDGER)]:
                    path = target if source.parent == staging else source
                    source.replace(target)
                    done.append((source, target))
            except OSError:  # as when Excel has the workbook open
                for source, target in reversed(done):
                    target.replace(source)
                raise
    except OSError as error:
        raise _refusal(path, error) from None
    finally:
        shutil.rmtree(staging, ignore_errors=True)
    return aside

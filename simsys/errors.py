"""How simsys tells users about their input."""

import difflib
import errno
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import overload

from simsys.language import Message, Text


class InputError(Message, ValueError):
    """Input that cannot be used. The message names the place, the cause and the remedy."""


class SimsysWarning(Message, UserWarning):
    """A result was computed, but something about it needs the user's attention."""


_held: ContextVar[list[Text] | None] = ContextVar("held_warnings", default=None)


@overload
def warn(en: Text) -> None: ...
@overload
def warn(en: str, ja: str) -> None: ...
def warn(en: Text | str, ja: str | None = None) -> None:
    warning, held = SimsysWarning(str(en), ja or Text.of(en).ja), _held.get()
    if held is None:
        warnings.warn(warning, stacklevel=3)
    else:
        held.append(Text.of(warning))


@contextmanager
def holding_warnings() -> Iterator[list[Text]]:
    """Inside this block `warn` adds to the list. Unlike `warnings.catch_warnings`, it is safe on threads."""
    held: list[Text] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def suggestion(word: str, choices: Iterable[str]) -> Text:
    """The remedy for an unknown word: its nearest valid neighbour, or else all of them."""
    choices = list(choices)
    if nearest := difflib.get_close_matches(word, choices, n=1):
        return Text(f"Did you mean '{nearest[0]}'?", f"'{nearest[0]}' の誤りではないか。")
    return Text(f"Choose from: {', '.join(choices)}.", f"次から選ぶこと：{', '.join(choices)}。")


_CAUSES_JA = {
    errno.ENOENT: "ファイルまたはフォルダがない",
    errno.EACCES: "アクセスする権限がない",
    errno.EPERM: "操作が許可されていない",
    errno.ENOSPC: "ディスクに空きがない",
    errno.EDQUOT: "ディスクの割当量を超えた",
    errno.EROFS: "読み取り専用のディスクである",
    errno.EISDIR: "フォルダである",
    errno.ENOTDIR: "フォルダではない",
    errno.EEXIST: "すでに存在する",
    errno.ENAMETOOLONG: "名前が長すぎる",
    errno.ELOOP: "リンクが循環している",
    errno.EFBIG: "ファイルが大きすぎる",
    errno.EIO: "入出力エラー",
}


def system_cause(error: OSError) -> Text:
    """What the operating system says of a failure, such as "Permission denied"."""
    cause = error.strerror or str(error)
    return Text(cause, _CAUSES_JA.get(error.errno or 0, cause))

"""One message and an exit status for whatever ends a command early. Status 1 is kept for a failed check."""

import os
import sys
import traceback
from contextlib import suppress
from pathlib import Path

from simsys.cli._ctrl_c import INTERRUPTED
from simsys.cli._messages import tell
from simsys.cli._usage import usage_message
from simsys.errors import InputError, system_cause
from simsys.language import Text

BAD_INPUT = 2
OWN_FAULT = 70  # EX_SOFTWARE
BROKEN_PIPE = 141  # as shells report SIGPIPE

_ERROR = Text("error: ", "エラー：")


def _is_bad_input(error: BaseException) -> bool:
    # The two lower packages are heavy to import, and an error of theirs means that they are loaded already.
    own = (("ground_motions", "RecordError"), ("hysteresis", "RuleError"))
    kinds = [getattr(sys.modules.get(package), name, InputError) for package, name in own]
    return isinstance(error, (InputError, *kinds))


def _abandon_output() -> None:
    """Keep Python from trying again at exit to flush what could not be written."""
    try:
        sys.stdout.flush()
    except OSError:
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _problem(error: BaseException) -> Text | None:
    """What the user can mend; None if the fault is ours."""
    if _is_bad_input(error):
        return Text.of(error)
    if isinstance(error, OSError):
        _abandon_output()
        place = Text(f"{error.filename}: ", f"{error.filename}：") if error.filename else ""
        return place + system_cause(error) + Text(".", "。")
    if isinstance(error, MemoryError):
        return Text(
            "Out of memory. Ask for fewer records, periods or runs at a time.",
            "メモリが足りない。一度に扱う地震動、周期、解析の数を減らすこと。",
        )
    if isinstance(error, OverflowError):
        return Text(
            "a number is too large or too small to compute with. Check the input's sizes and units.",
            "計算できないほど大きい、または小さい数値がある。入力の桁と単位を確認すること。",
        )
    return None


def status_after(error: BaseException) -> int:
    """Tell the user of the error."""
    if isinstance(error, KeyboardInterrupt):
        tell(Text("Interrupted.", "中断した。"))
        return INTERRUPTED
    if isinstance(error, BrokenPipeError):
        _abandon_output()
        return BROKEN_PIPE
    if hasattr(error, "format_message"):  # typer's, whose class is not public
        tell(usage_message(error))
        return BAD_INPUT
    if problem := _problem(error):
        tell(_ERROR + problem)
        return BAD_INPUT
    if os.environ.get("SIMSYS_DEBUG"):
        tell("".join(traceback.format_exception(error)).rstrip())
    frames = traceback.extract_tb(error.__traceback__)
    package = str(Path(__file__).parents[1])
    frame = next((each for each in reversed(frames) if each.filename.startswith(package)), frames[-1])
    first_line = str(error).partition("\n")[0][:200]
    fault = f"{type(error).__name__}: {first_line}; {Path(frame.filename).name}:{frame.lineno}"
    tell(
        _ERROR
        + Text(
            f"simsys failed through a fault of its own ({fault}). Check the input for an extreme value, and "
            "please report this with what SIMSYS_DEBUG=1 prints.",
            f"simsys の不具合で計算に失敗した（{fault}）。入力に極端な値がないか確認し、"
            "SIMSYS_DEBUG=1 での出力を添えて報告してほしい。",
        )
    )
    return OWN_FAULT

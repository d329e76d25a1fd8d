"""Reads a TOML file into a validated description."""

import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ground_motions.text import decode, normalize
from simsys.errors import InputError
from simsys.inputs.schema import Model, validate
from simsys.language import Text

FORMAT = 1  # the newest file format that this version understands
MAX_BYTES = 20_000_000

_TOKENS = re.compile(
    r"""(?P<text>"{3}[\s\S]*?"{3}|'{3}[\s\S]*?'{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*)|[“”][^“”"\n]*[“”]|[^\x00-\x7f]"""
)
_SYNTAX_REMEDIES = {
    "Invalid value": "Put text in straight quotes, and write numbers as 1200 or 0.5.",
    "Expected newline": "Write one key a line, and numbers without a unit or commas.",
    "Cannot overwrite": "A key is given twice, or a [[heading]] is missing above it.",
    "Cannot declare": "A repeated heading takes double brackets, as in [[storey]].",
    "Unescaped": "Write paths with / instead of \\.",
    "Invalid hex": "Write paths with / instead of \\.",
}


def read_toml(path: str | Path, model: type[Model]) -> Model:
    """The file as a `model`. Any fault is one `InputError` that names the file, the place and the remedy."""
    data = load_toml(path)
    with naming(path):
        return validate(model, data)


def load_toml(path: str | Path) -> dict[str, Any]:
    """The file's keys, not yet validated."""
    with naming(path):
        data = _parse(decode(read_bytes(Path(path))))
        version = data.get("format", FORMAT)
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(
                f"the file is in format {version}, and this simsys reads format {FORMAT}. Upgrade simsys."
            )
        return data


@contextmanager
def naming(place: Text | str | Path) -> Iterator[None]:
    """Puts the file, or another place, in front of the message of an `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        message, lead = Text.of(error), Text.of(place) + Text(": ", "：")
        raise InputError(message if message.en.startswith(f"{place}:") else lead + message) from None


def read_bytes(path: Path) -> bytes:
    """The content of an input file. The message of a fault leaves naming the file to the caller."""
    try:
        if not path.is_file():
            what = "this is not a file" if path.exists() else "there is no such file"
            raise InputError(f"{what}. Check the path.")
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"the file is over the limit of {MAX_BYTES // 10**6} MB. Check the path.")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"the file cannot be read ({error.strerror}).") from None


def _as_ascii(token: re.Match[str]) -> str:
    """Mends what a Japanese keyboard or a word processor typed outside text, where TOML has no use for it."""
    return token["text"] or normalize(re.sub("[“”]", '"', token[0]))


def _parse(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(_TOKENS.sub(_as_ascii, text))
    except RecursionError:
        raise InputError("not valid TOML: brackets are opened without end. Close them.") from None
    except ValueError as error:
        remedy = next((cure for start, cure in _SYNTAX_REMEDIES.items() if str(error).startswith(start)), "")
        found = re.search(r"at line (\d+)", str(error))
        line = text.split("\n")[int(found[1]) - 1].strip()[:80] if found else ""
        quoted = f" in `{line}`" if line else ""
        raise InputError(f"not valid TOML: {error}{quoted}. {remedy}".rstrip()) from None

"""Reads a TOML file into a validated description."""

import math
import re
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ground_motions.origins import note_input
from ground_motions.text import decode, normalize
from simsys.errors import InputError, system_cause
from simsys.inputs import key_paths
from simsys.inputs.schema import Model, validate
from simsys.language import Text

FORMAT = 1  # the newest file format that this version understands
MAX_BYTES = 20_000_000
MAX_DEPTH = 30  # of tables and lists within each other
MAX_EXPONENT = 100  # beyond 1e100 and 1e-100, the product of a few numbers overflows

# A quote that is never closed takes the rest, or each further quote would start the search again.
_TOKENS = re.compile(
    r"""(?P<text>"{3}[\s\S]*?(?:"{3}|\Z)|'{3}[\s\S]*?(?:'{3}|\Z)|"(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*)"""
    r"""|[“”][^“”"\n]*[“”]|[^\x00-\x7f]"""
)
_LONG_KEY = re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{MAX_DEPTH}}}")
_SLASHES = Text("Write paths with / instead of \\.", "パスは \\ ではなく / で区切ること。")
_SYNTAX_REMEDIES = {
    "Invalid value": Text(
        "Put text in straight quotes, and write numbers as 1200 or 0.5.",
        '文字列は半角の " で囲み、数値は 1200 や 0.5 のように書くこと。',
    ),
    "Expected newline": Text(
        "Write one key a line, and numbers without a unit or commas.",
        "1 行に 1 つのキーを書き、数値には単位やコンマを付けないこと。",
    ),
    "Cannot overwrite": Text(
        "A key is given twice, or a [[heading]] is missing above it.",
        "同じキーが 2 回あるか、その上の [[見出し]] が抜けている。",
    ),
    "Cannot declare": Text(
        "A repeated heading takes double brackets, as in [[storey]].",
        "繰り返す見出しは [[storey]] のように二重の括弧で書くこと。",
    ),
    "Unescaped": _SLASHES,
    "Invalid hex": _SLASHES,
    "Expected '='": Text("Write each line as key = value.", "各行は キー = 値 の形で書くこと。"),
    **dict.fromkeys(
        ("Unterminated", "Illegal character", 'Expected "\'"', "Found invalid character"),
        Text("Close each quote on its own line.", "引用符はその行の中で閉じること。"),
    ),
    **dict.fromkeys(
        ("Unclosed", "Expected ']"),
        Text("Close each bracket, and put commas between values.", "括弧を閉じ、値はコンマで区切ること。"),
    ),
}
_TOO_DEEP = Text(
    f"keys or brackets are nested more than {MAX_DEPTH} deep. Close the brackets, and shorten the keys.",
    f"キーや括弧の入れ子が {MAX_DEPTH} 段を超える。括弧を閉じ、キーを短くすること。",
)
_CHECK_PATH = Text("Check the path.", "パスを確認すること。")


def read_toml(path: str | Path, model: type[Model]) -> Model:
    """The file as a `model`. Any fault is one `InputError` that names the file, the place and the remedy."""
    data = load_toml(path)
    with naming(path):
        return validate(model, data)


def load_toml(path: str | Path) -> dict[str, Any]:
    """The file's keys, not yet validated."""
    with naming(path):
        data = _parse(decode(read_bytes(Path(path))))
        _refuse_extremes(data)
        version = data.get("format", FORMAT)
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(
                f"the file is in format {version}, and this simsys reads format {FORMAT}. Upgrade simsys.",
                f"ファイルの形式は {version} で、この simsys が読めるのは {FORMAT} までである。"
                "simsys を更新すること。",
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
            what = Text("there is no such file. ", "ファイルがない。")
            raise InputError(
                (Text("this is not a file. ", "ファイルではない。") if path.exists() else what) + _CHECK_PATH
            )
        if path.stat().st_size > MAX_BYTES:
            limit = f"{MAX_BYTES // 10**6} MB"
            raise InputError(
                Text(f"the file is over the limit of {limit}. ", f"ファイルが上限の {limit} を超える。")
                + _CHECK_PATH
            )
        note_input(path)
        return path.read_bytes()
    except OSError as error:
        cause = system_cause(error)
        raise InputError(
            f"the file cannot be read ({cause}).", f"ファイルを読めない（{cause.ja}）。"
        ) from None


def _as_ascii(token: re.Match[str]) -> str:
    """Mends what a Japanese keyboard or a word processor typed outside text, where TOML has no use for it."""
    return token["text"] or normalize(re.sub("[“”]", '"', token[0]))


def _parse(text: str) -> dict[str, Any]:
    mended = _TOKENS.sub(_as_ascii, text)
    if _LONG_KEY.search(_TOKENS.sub("x", mended)):  # tomllib's time grows with the square of its length
        raise InputError(_TOO_DEEP)
    try:
        return tomllib.loads(mended)
    except RecursionError:
        raise InputError(Text("not valid TOML: ", "TOML として読めない：") + _TOO_DEEP) from None
    except ValueError as error:
        cause = str(error)[:200]
        remedy = next((cure for start, cure in _SYNTAX_REMEDIES.items() if cause.startswith(start)), None)
        en, ja = f"not valid TOML: {cause}", "TOML として読めない"
        if found := re.search(r"at line (\d+), column (\d+)", str(error)):
            line = text.split("\n")[int(found[1]) - 1].strip()[:80]
            en, ja = f"{en} in `{line}`", f"{found[1]} 行目 {found[2]} 文字目が {ja}：`{line}`"
        raise InputError(
            f"{en}. {remedy or ''}".rstrip(), f"{ja}。{remedy.ja}" if remedy else f"{ja}（{cause}）。"
        ) from None


def _refuse_extremes(node: Any, place: key_paths.Place = ()) -> None:
    if len(place) > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    if isinstance(node, dict | list):
        for step, part in node.items() if isinstance(node, dict) else enumerate(node):
            _refuse_extremes(part, (*place, step))
    elif isinstance(node, int | float) and (
        10.0**MAX_EXPONENT < abs(node) < math.inf or 0 < abs(node) < 10.0**-MAX_EXPONENT
    ):
        key, size = key_paths.spelt(place), Text("large", "大き") if abs(node) > 1 else Text("small", "小さ")
        raise InputError(
            f"{key} is too {size} a number to compute with. Check its exponent.",
            f"{key} の値が{size.ja}すぎて計算できない。指数を確認すること。",
        )

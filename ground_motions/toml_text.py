"""TOML as people type it. Errors name no file: the caller, who knows it, adds that."""

import re
import tomllib
from typing import Any

from ground_motions.errors import RecordError
from ground_motions.language import Text
from ground_motions.text import normalize

MAX_DEPTH = 30  # of tables and lists within each other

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
TOO_DEEP = Text(
    f"keys or brackets are nested more than {MAX_DEPTH} deep. Close the brackets, and shorten the keys.",
    f"キーや括弧の入れ子が {MAX_DEPTH} 段を超える。括弧を閉じ、キーを短くすること。",
)


def _as_ascii(token: re.Match[str]) -> str:
    """Mends what a Japanese keyboard or a word processor typed outside text, where TOML has no use for it."""
    return token["text"] or normalize(re.sub("[“”]", '"', token[0]))


def parse_toml(text: str) -> dict[str, Any]:
    mended = _TOKENS.sub(_as_ascii, text)
    if _LONG_KEY.search(_TOKENS.sub("x", mended)):  # tomllib's time grows with the square of its length
        raise RecordError(TOO_DEEP)
    try:
        return tomllib.loads(mended)
    except RecursionError:
        raise RecordError(Text("not valid TOML: ", "TOML として読めない：") + TOO_DEEP) from None
    except ValueError as error:
        cause = str(error)[:200]
        remedy = next((cure for start, cure in _SYNTAX_REMEDIES.items() if cause.startswith(start)), None)
        en, ja = f"not valid TOML: {cause}", "TOML として読めない"
        if found := re.search(r"at line (\d+), column (\d+)", str(error)):
            line = text.split("\n")[int(found[1]) - 1].strip()[:80]
            en, ja = f"{en} in `{line}`", f"{found[1]} 行目 {found[2]} 文字目が {ja}：`{line}`"
        raise RecordError(
            f"{en}. {remedy or ''}".rstrip(), f"{ja}。{remedy.ja}" if remedy else f"{ja}（{cause}）。"
        ) from None

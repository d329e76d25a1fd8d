"""Reads a TOML file into a validated description."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ground_motions.errors import RecordError
from ground_motions.origins import check_confinement, note_input
from ground_motions.text import decode
from ground_motions.toml_text import MAX_DEPTH, TOO_DEEP, parse_toml
from simsys.errors import InputError, system_cause
from simsys.inputs import key_paths
from simsys.inputs.schema import Model, validate
from simsys.language import Text

FORMAT = 1  # the newest file format that this version understands
MAX_BYTES = 20_000_000
MAX_EXPONENT = 100  # beyond 1e100 and 1e-100, the product of a few numbers overflows

_CHECK_PATH = Text("Check the path.", "パスを確認すること。")


def read_toml(path: str | Path, model: type[Model]) -> Model:
    """The file as a `model`. Any fault is one `InputError` that names the file, the place and the remedy."""
    data = load_toml(path)
    with naming(path):
        return validate(model, data)


def load_toml(path: str | Path) -> dict[str, Any]:
    """The file's keys, not yet validated."""
    with naming(path):
        try:
            data = parse_toml(decode(read_bytes(Path(path))))
        except RecordError as error:
            raise InputError(Text.of(error)) from None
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
    check_confinement(path)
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


def _refuse_extremes(node: Any, place: key_paths.Place = ()) -> None:
    if len(place) > MAX_DEPTH:
        raise InputError(TOO_DEEP)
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

"""A record list: a TOML file with a `[[record]]` block for each wave of a design's set."""

import difflib
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any, get_args

from ground_motions import listed
from ground_motions.components import with_unique_labels
from ground_motions.containers import load
from ground_motions.design_spectrum import Level
from ground_motions.errors import RecordError
from ground_motions.language import Text
from ground_motions.origins import check_confinement
from ground_motions.processing import Baseline
from ground_motions.record import Record
from ground_motions.record_entry import Entry, Reader
from ground_motions.text import decode, normalize
from ground_motions.toml_text import parse_toml

FORMAT = 1
MAX_ENTRIES = 1000

_TEXT = Text("text in quotes", "引用符で囲んだ文字列")
_NUMBER = Text("a number, without quotes or a unit", "引用符も単位もない数値")
_WHOLE = Text("a whole number", "整数")
_WITH_UNIT = {"pga": "340gal", "pgv": "50kine", "own_pgv": "33.45kine", "sa": "1g"}
_CHOICES = {"wave": get_args(Level), "baseline": get_args(Baseline)}
_TABLES = {  # the keys that each needs, and those that it may have
    "instrument": ({"period_s", "damping"}, set()),
    "layers": ({"vs_m_s", "density_t_m3"}, {"thickness_m", "damping"}),
}
_OTHER_NAMES = {"dt": "dt_s", "file": "source", "path": "source", "factor": "scale", "period": "sa_period_s"}


def is_list(path: Path) -> bool:
    if path.suffix.lower() != ".toml":
        return False
    check_confinement(path)
    return path.is_file()


def read_list(path: Path, read: Reader, **flags: Any) -> list[Record]:
    """The records of every entry. `flags`, such as `unit`, serve the entries that do not state theirs."""

    def read_source(source: str | Path, **own: Any) -> list[Record]:
        if is_list(Path(source)):
            raise RecordError(
                "a record list cannot name another. Give both lists, or copy the entries over.",
                "地震動リストから別のリストは参照できない。両方のリストを指定するか、項目を写すこと。",
            )
        return read(source, **flags | {key: value for key, value in own.items() if value is not None})

    records = []
    place = Text(f"{path}: ", f"{path}：")
    try:
        blocks = _blocks(path)
        for number, keys in enumerate(blocks, 1):
            place = Text(f"{path}: record {number}: ", f"{path}：{number} 番目の [[record]]：")
            for record in _entry(keys).load(path.parent, read_source):
                facts = {**record.metadata, listed.ENTRY: f"{path.name}, record {number}"}
                records.append(record.replace(metadata=facts))
    except RecordError as error:
        raise RecordError(place + Text.of(error)) from None
    return with_unique_labels(_told_apart_by_level(records))


def _blocks(path: Path) -> list[Any]:
    data = parse_toml(decode(load(path)))
    blocks = data.get("record")
    if not isinstance(blocks, list) or not 0 < len(blocks) <= MAX_ENTRIES:
        raise RecordError(
            f"this is no record list, which has a [[record]] block for each of 1 to {MAX_ENTRIES} waves.",
            f"地震動リストではない。リストには地震動（1〜{MAX_ENTRIES} 波）ごとに [[record]] を書くこと。",
        )
    if data.get("format", FORMAT) != FORMAT:
        raise RecordError(
            f"the file is in format {data['format']}, and this version reads format {FORMAT}. Upgrade it.",
            f"ファイルの形式は {data['format']} で、この版は形式 {FORMAT} まで読める。更新すること。",
        )
    for key in data.keys() - {"record", "format", "name", "description"}:
        raise RecordError(
            f"'{key}' stands outside the [[record]] blocks. Put it in each block that it is for.",
            f"'{key}' が [[record]] の外にある。対象となる各 [[record]] の中に書くこと。",
        )
    return blocks


def _entry(keys: Any) -> Entry:
    keys = dict(keys) if isinstance(keys, dict) else {"source": keys}
    known = {field.name: str(field.type) for field in fields(Entry)}
    if isinstance(level := keys.get("level"), str):
        found = re.fullmatch(r"(?i)(?:l|lv|level|レベル)?[ .]*([12])", normalize(level))
        keys["level"] = int(found[1]) if found else {"rare": 1, "very-rare": 2}.get(level, level)
    for key, value in keys.items():
        if key not in known:
            raise RecordError(Text(f"unknown key '{key}'. ", f"キー '{key}' はない。") + _remedy(key, known))
        if wanted := _lacking(key, value, known[key]):
            raise RecordError(
                f"'{key}' must be {wanted}, but is {value!r}.",
                f"'{key}' は {wanted.ja} とすること（現在は {value!r}）。",
            )
    return Entry(**keys | ({"trim_s": tuple(keys["trim_s"])} if "trim_s" in keys else {}))


def _remedy(key: str, known: Mapping[str, str]) -> Text:
    nearest = _OTHER_NAMES.get(key) or next(iter(difflib.get_close_matches(key.lower(), known, n=1)), None)
    if nearest:
        return Text(f"Did you mean '{nearest}'?", f"'{nearest}' の誤りではないか。")
    return Text(f"Choose from: {', '.join(known)}.", f"次から選ぶこと：{', '.join(known)}。")


def _lacking(key: str, value: Any, annotation: str) -> Text | None:
    """What the key takes, if the value is not that."""
    if key in _CHOICES:
        listed_words = ", ".join(_CHOICES[key])
        return (
            None if value in _CHOICES[key] else Text(f"one of {listed_words}", f"{listed_words} のいずれか")
        )
    if key in _TABLES:
        needed, optional = _TABLES[key]
        tables = value if key == "layers" and isinstance(value, list) else [value]
        fits = isinstance(value, list) == (key == "layers") and all(
            isinstance(each, dict) and needed <= each.keys() <= needed | optional and _numbers(each.values())
            for each in tables
        )
        names = ", ".join(sorted(needed | optional))
        return None if fits else Text(f"given by the numbers {names}", f"数値 {names} の組")
    if key == "trim_s":
        fits = isinstance(value, list) and len(value) == 2 and _numbers(value)
        return None if fits else Text("[start, end] in s", "[開始, 終了]（s）")
    if key in _WITH_UNIT and not isinstance(value, str):
        example = f'"{_WITH_UNIT[key]}"'
        return Text(f"text with a unit, such as {example}", f"{example} のような単位付きの文字列")
    if "str" in annotation:
        return None if isinstance(value, str) and value.strip() else _TEXT
    if "bool" in annotation:
        return None if isinstance(value, bool) else Text("true or false", "true または false")
    if "int" in annotation:
        return None if type(value) is int else _WHOLE
    return None if _numbers([value]) else _NUMBER


def _numbers(values: Any) -> bool:
    return all(type(value) in (int, float) for value in values)


def _told_apart_by_level(records: list[Record]) -> list[Record]:
    """One wave at both levels keeps its name, and is labelled `El Centro L1` and `El Centro L2`."""
    levels = Counter(label for label, _ in {(record.label, record.level) for record in records})
    return [
        record.replace(label=f"{record.label} L{record.level}")
        if record.level and levels[record.label] > 1
        else record
        for record in records
    ]

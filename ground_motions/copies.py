"""Finding one motion that stands in a suite twice, where it would count double in the statistics."""

from collections.abc import Iterator, Sequence

import numpy as np

from ground_motions.bundled import BUNDLED
from ground_motions.errors import warn
from ground_motions.listed import ENTRY
from ground_motions.orientation import code_in
from ground_motions.record import ORIGINAL, Record
from ground_motions.sensors import known_apart

_ROUNDING = 1e-5  # of the peak, as in a copy written to fewer digits


def _may_be_one(first: Record, second: Record) -> bool:
    one, other = code_in(first.component), code_in(second.component)
    return (not (one and other) or one == other) and not known_apart(first, second)


def _copies(records: Sequence[Record]) -> Iterator[tuple[int, int, bool]]:
    """The places of a record and of a later one of the same shape, and whether their sizes agree too."""
    seen: dict[tuple[object, ...], list[int]] = {}
    for index, record in enumerate(records):
        if not record.pga:
            continue
        shape = record.acceleration / record.pga
        earlier = seen.setdefault((record.samples, f"{record.dt:.5g}", f"{shape @ shape:.2g}"), [])
        for at in earlier[:50]:
            first = records[at]
            if _may_be_one(first, record) and all(
                np.abs(first.acceleration[part] / first.pga - shape[part]).max() < _ROUNDING
                for part in (slice(None, None, 97), slice(None))
            ):
                yield at, index, abs(record.pga / first.pga - 1) < _ROUNDING
                break
        else:
            earlier.append(index)


def without_copies(records: Sequence[Record]) -> list[Record]:
    """The records of one folder or archive, each motion once. A scaled or processed copy is warned of."""
    left: dict[int, int] = {}  # from the place of a copy to that of its original
    related: dict[int, int] = {}
    # The user's own file is kept before one that we wrote, and an exact copy before a rounded one.
    order = sorted(
        range(len(records)),
        key=lambda at: (records[at].source.endswith(".AT2"), ORIGINAL in records[at].metadata),
    )
    for one, other, equal in _copies([records[at] for at in order]):
        first, second = order[one], order[other]
        if records[first].source != records[second].source and ENTRY not in records[second].metadata:
            (left if equal else related)[second] = first
    originals = {(each.name, each.component): index for index, each in enumerate(records)}
    for index, each in enumerate(records):
        original = originals.get((each.metadata.get(ORIGINAL, ""), each.component), index)
        if ENTRY not in each.metadata and original != index and index not in left and original not in left:
            related.setdefault(index, original)
    if left:
        pairs = _pairs(records, left, "=")
        warn(
            f"several files hold the same motion, which is counted once: {pairs}.",
            f"同じ地震動が複数のファイルにあるため、1 回だけ数える：{pairs}。",
        )
    if related := {one: other for one, other in related.items() if related.get(other) != one or one < other}:
        pairs = _pairs(records, related, "~")
        warn(
            f"one motion counts twice, scaled or processed in two ways: {pairs}. Name only the files that "
            "you mean.",
            f"倍率や処理の異なる同じ地震動を重ねて数えている：{pairs}。必要なファイルだけを指定すること。",
        )
    return [record for index, record in enumerate(records) if index not in left]


def warn_of_copies(records: Sequence[Record]) -> None:
    if twice := {second: first for first, second, equal in _copies(records) if equal}:
        pairs = _pairs(records, twice, "=")
        warn(
            f"the same motion is given twice, and counts twice in any statistics: {pairs}.",
            f"同じ地震動が 2 回指定されており、統計でも 2 回数える：{pairs}。",
        )


def _pairs(records: Sequence[Record], pairs: dict[int, int], sign: str) -> str:
    def name(index: int, other: int) -> str:
        one, two = (records[at].source.replace("\\", "/").rpartition("/")[2] for at in (index, other))
        return one if one != two and records[index].name not in BUNDLED else records[index].label

    shown = [f"{name(one, other)} {sign} {name(other, one)}" for one, other in list(pairs.items())[:4]]
    return ", ".join(shown) + ", ..." * (len(pairs) > 4)

"""Checks of miniSEED's blocks.

obspy reads past damage with only a warning, and catching that would disturb the warnings of other threads.
"""

import struct
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ground_motions.language import Text

_STEIM = (10, 11)  # encodings whose blocks state their last sample
_DATA_ONLY = 1000  # the blockette that gives a block's encoding and length


class _Block(NamedTuple):
    channel: str
    start: tuple[int, ...]
    samples: int
    last_sample: int | None


def fault_in(data: bytes, stream: Any) -> Text | None:
    """What is wrong with the file from which obspy read the merged `stream`, if anything is."""
    try:
        blocks = sorted(set(_blocks(data, stream[0].stats.mseed.record_length)), key=lambda block: block[:3])
    except (ValueError, struct.error):
        return Text("a block is incomplete or unreadable", "不完全か読めないブロックがある")
    for trace in stream:
        own = [block for block in blocks if block.channel == trace.id and block.samples]
        ends = np.cumsum([block.samples for block in own])
        if own and ends[-1] == trace.stats.npts:
            for block, end in zip(own, ends, strict=True):
                if block.last_sample not in (None, trace.data[end - 1]):
                    return Text("a block fails its integrity check", "整合性の検査に通らないブロックがある")
    return None


def _blocks(data: bytes, usual_length: int) -> Iterator[_Block]:
    at = 0
    while at < len(data):
        kind, length = data[at + 6 : at + 7], usual_length
        if kind and kind in b"DRQM":
            block, length = _data_block(data, at, usual_length)
            yield block
        elif not (data[at : at + 6].isdigit() and kind in b"VAST "):  # a volume's headers, or filling
            raise ValueError
        at += length
    if at > len(data):
        raise ValueError


def _data_block(data: bytes, at: int, length: int) -> tuple[_Block, int]:
    year, day = struct.unpack_from(">HH", data, at + 20)
    order = ">" if 1900 <= year <= 2100 and 1 <= day <= 366 else "<"
    *start, samples = struct.unpack_from(f"{order}HHBBBxHH", data, at + 20)
    first_frame, blockette = struct.unpack_from(f"{order}HH", data, at + 44)
    last_sample = None
    while blockette:
        number, following = struct.unpack_from(f"{order}HH", data, at + blockette)
        if number == _DATA_ONLY:
            encoding, is_big_endian, exponent = struct.unpack_from("BBB", data, at + blockette + 4)
            length = 2 ** max(exponent, 6)
            if encoding in _STEIM and samples:
                (last_sample,) = struct.unpack_from(
                    ">i" if is_big_endian else "<i", data, at + first_frame + 8
                )
        blockette = following if following > blockette else 0
    codes = (
        data[at + one : at + other].decode("latin-1").strip()
        for one, other in ((18, 20), (8, 13), (13, 15), (15, 18))
    )
    return _Block(".".join(codes), tuple(start), samples, last_sample), length

"""NIED's K-NET and KiK-net ASCII: 17 lines of header, then counts."""

import io
import re

from ground_motions import history
from ground_motions.errors import RecordError
from ground_motions.formats.fields import read_counted
from ground_motions.formats.source import Source, find, next_line, require_number
from ground_motions.language import Text
from ground_motions.record import Record

TITLE = "K-NET/KiK-net ASCII"
_CHANNELS = {"1": "NS1", "2": "EW1", "3": "UD1", "4": "NS2", "5": "EW2", "6": "UD2"}


def detects(source: Source) -> bool:
    return bool(
        re.search(r"(?m)^\s*Origin Time\s", source.head)
        and re.search(r"(?m)^\s*Station Code", source.head)
        and re.search(r"(?m)^\s*(?:Scale Factor|Memo\.)", source.head)
    )


def direction_and_sensor(channel: str) -> tuple[str, str]:
    """NIED's name of a channel, taken apart. At KiK-net, NS1 is down the borehole and NS2 on the surface."""
    name = _CHANNELS.get(channel, channel.replace("-", ""))
    if not re.fullmatch(r"(NS|EW|UD)[12]?", name):
        return channel, "surface"
    return name[:2], "borehole" if name.endswith("1") else "surface"


def read(source: Source) -> list[Record]:
    import obspy

    lines = source.lines
    first = next_line(lines, r"^\s*Origin Time", 0, len(lines))
    memo = next_line(lines, r"^\s*Memo", first, min(len(lines), first + 60))
    header = "\n".join(line.strip() for line in lines[first : memo + 1] if line.strip())
    rate = require_number(
        r"^Sampling Freq\S*\s+{}", header, Text("the sampling frequency", "サンプリング周波数")
    )
    duration = require_number(r"^Duration Time\S*\s+{}", header, Text("the duration", "継続時間"))
    # obspy drops any decimals of the scale, and cannot say which line of data is damaged.
    gal = require_number(r"^Scale Factor\s+{}\(gal\)/", header, Text("the scale factor", "スケールファクタ"))
    counts = require_number(r"^Scale Factor.*/{}$", header, Text("the scale factor", "スケールファクタ"))
    try:
        stats = obspy.read(io.BytesIO(f"{header}\n0\n".encode()), format="KNET")[0].stats
        event = f"{stats.knet.evot} M{stats.knet.mag}"
    except Exception as error:
        reason = " ".join(str(error).split())
        raise RecordError(
            f"the header, lines {first + 1} to {memo + 1}, is damaged ({reason}). Get the file again.",
            f"{first + 1}～{memo + 1} 行目のヘッダーが壊れている（{reason}）。ファイルを入手し直すこと。",
        ) from None
    values = read_counted(source, memo + 1, None, round(min(rate * duration, 1e18), 0))
    component, sensor = direction_and_sensor(stats.channel)
    if source.path.upper().endswith(f".{component}1"):  # a converted file may say only N-S
        sensor = "borehole"
    record = source.record(
        (values - values.mean()) * (gal / counts) if values.size else values,
        1 / rate,
        "gal",
        component,
        peak=find(r"^Max\. Acc\. \(gal\)\s+(\S+)", header),
        metadata={"station": stats.station, "sensor": sensor, "event": event, "start": str(stats.starttime)},
        processing=[history.MEAN_REMOVED()],
    )
    return [record.replace(label=f"{record.name}:{component}")]

"""miniSEED and SAC, through obspy, with the sensitivity from StationXML."""

import io
import re
import struct
import threading
from functools import lru_cache
from typing import Any

import numpy as np

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.formats import miniseed
from ground_motions.formats.source import NoRecord, Source, refuse_quantity
from ground_motions.language import Text, option
from ground_motions.record import Record
from ground_motions.traces import channel_facts, sensitivity, trace_facts, trace_step, trace_values

TITLE = "miniSEED/SAC"
_SAC_QUANTITIES = {6: "displacement", 7: "velocity"}
_SAC_ACCELERATION = 8
# libmseed has one logger for the process, and obspy's reader of StationXML saves and restores the warning
# filters. Neither survives two threads at once.
_OBSPY = threading.Lock()


def detects(source: Source) -> bool:
    return _kind(source.data) is not None


def _kind(data: bytes) -> str | None:
    if re.match(rb"[0-9 \0]{6}[DRQMV][ \0]", data) and b"\0" in data[:128]:
        return "MSEED"
    if len(data) >= 632 and any(struct.unpack_from(f"{order}i", data, 304)[0] in (6, 7) for order in "<>"):
        return "SAC" if b"-12345" in data[440:632] else None
    lines = data[:2500].splitlines()
    if len(lines) > 30 and b"-12345" in lines[3] and [len(line.split()) for line in lines[:22]] == [5] * 22:
        return "SACXY"
    return None


def is_station_xml(data: bytes) -> bool:
    return b"FDSNStationXML" in data[:2000] and data.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<")


def read(source: Source) -> list[Record]:
    with _OBSPY:
        return _records(source, _stream(source.data))


def _records(source: Source, stream: Any) -> list[Record]:
    names = [trace.id for trace in stream]
    records, refusal = (
        [],
        NoRecord("the file holds no samples. Get it again.", "ファイルにデータがない。入手し直すこと。"),
    )
    for trace in stream:
        if names.count(trace.id) > 1:
            raise RecordError(
                f"{trace.id} has a gap or an overlap at {trace.stats.endtime}. Take one part of it.",
                f"{trace.id} は {trace.stats.endtime} に欠落か重複がある。一部だけを使うこと。",
            )
        try:
            records.append(_record(source, trace))
        except NoRecord as error:
            refusal = error
            if len(stream) > 1:
                source.warn(
                    f"left out {trace.id}, which is not acceleration.",
                    f"{trace.id} は加速度ではないため除いた。",
                )
    if not records:
        raise refusal
    return records


def _stream(data: bytes) -> Any:
    import obspy

    kind = _kind(data)
    if kind is None:
        raise RecordError(
            f"the file is in neither format. Check {option('format')}.",
            f"どちらの形式でもない。{option('format')} を確かめること。",
        )
    options = {} if kind == "MSEED" else {"round_sampling_interval": False}  # it would round 1/128 s
    try:
        outline = obspy.read(io.BytesIO(data), format=kind, headonly=True, **options)
        limits.check_samples(max(trace.stats.npts for trace in outline))
        stream = obspy.read(io.BytesIO(data), format=kind, **options).merge(-1)
    except RecordError:
        raise
    except Exception as error:
        fault: Text | None = Text.of(" ".join(str(error).split()))
    else:
        fault = miniseed.fault_in(data, stream) if kind == "MSEED" else None
    if fault:
        raise RecordError(
            f"the file is damaged or cut short ({fault}). Get it again.",
            f"ファイルが壊れているか途切れている（{fault.ja}）。入手し直すこと。",
        )
    return stream


@lru_cache(maxsize=4)
def _inventory(document: bytes) -> Any:
    import obspy

    if b"<!DOCTYPE" in document:
        raise RecordError(
            "the StationXML declares a DOCTYPE, which the format does not use. Remove it.",
            "StationXML に、この形式では使わない DOCTYPE がある。取り除くこと。",
        )
    try:
        return obspy.read_inventory(io.BytesIO(document), format="STATIONXML")
    except Exception as error:
        raise RecordError(
            f"the StationXML is damaged ({error}). Get it again.",
            f"StationXML が壊れている（{error}）。入手し直すこと。",
        ) from None


def _record(source: Source, trace: Any) -> Record:
    stats, values = trace.stats, trace_values(trace)
    sac = stats.get("sac", {})
    if sac.get("idep") in _SAC_QUANTITIES:
        raise refuse_quantity(_SAC_QUANTITIES[sac["idep"]])
    if sac.get("leven") == 0 or sac.get("iftype", 1) != 1:
        raise NoRecord(
            "the file is not an evenly sampled history. Resample it first.",
            "等間隔の時刻歴ではない。先に再サンプリングすること。",
        )
    metadata = trace_facts(trace) | {"channel": trace.id}
    counts = bool(np.all(values == np.round(values)) and values.any())
    marked = sac.get("idep") == _SAC_ACCELERATION
    inventories = [_inventory(each) for each in source.stations if stats.station.encode() in each]
    if source.unit == "nm/s2" or (not counts and (source.unit or marked)):
        if not source.unit:
            raise RecordError(
                f"SAC's own unit, nm/s2, is seldom kept to. Give the file's: {option('unit', 'nm/s2')}, "
                "gal, g or m/s2.",
                f"SAC の標準の単位 nm/s2 は守られないことが多い。{option('unit', 'nm/s2')}、gal、g、m/s2 "
                "のようにファイルの単位を指定すること。",
            )
        if not marked and re.fullmatch(r"[A-Z]H[A-Z0-9]", stats.channel):
            source.warn(
                f"{stats.channel} names a velocity sensor. Check that the values are accelerations.",
                f"{stats.channel} は速度計を表す。値が加速度であることを確かめること。",
            )
        if sac.get("scale", 1) not in (0, 1):
            source.warn(
                f"the header's scale, {sac['scale']:g}, is not applied, as in SAC itself.",
                f"SAC 本体と同じく、ヘッダーの scale（{sac['scale']:g}）は乗じていない。",
            )
        return source.record(
            values,
            trace_step(trace),
            None,
            stats.channel,
            metadata=metadata | channel_facts(trace, inventories),
        )
    found = sensitivity(trace, inventories)
    if found is None:
        other = Text(
            f", or give {option('unit')} if the values are accelerations already",
            f"値が加速度であれば {option('unit')} を指定すること。",
        )
        other = Text.of("") if counts else other
        raise RecordError(
            f"{trace.id} needs its sensitivity at {stats.starttime.date}. Put its StationXML beside "
            f"the file or name it with {option('stations')}{other}.",
            f"{trace.id} には {stats.starttime.date} 時点の感度が必要である。StationXML "
            f"を同じフォルダに置くか、{option('stations')} で指定すること。{other.ja}",
        )
    if not counts:
        source.warn(
            "the values are not whole, but were taken as counts. If they are accelerations, give "
            f"{option('unit')}.",
            f"値は整数ではないが、カウント値とみなした。加速度であれば {option('unit')} を指定すること。",
        )
    return source.record(
        (values - values.mean()) / found.counts,
        trace_step(trace),
        found.unit,
        stats.channel,
        metadata=metadata | found.facts,
        processing=found.steps,
    )

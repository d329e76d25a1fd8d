"""miniSEED and SAC, through obspy, with the sensitivity from StationXML."""

import io
import re
import struct
import warnings
from functools import lru_cache
from typing import Any

import numpy as np

from ground_motions import limits
from ground_motions.errors import RecordError
from ground_motions.formats.source import NoRecord, Source, refuse_quantity
from ground_motions.record import Record
from ground_motions.traces import sensitivity, trace_step, trace_values

TITLE = "miniSEED/SAC"
_SAC_QUANTITIES = {6: "displacement", 7: "velocity"}
_SAC_ACCELERATION = 8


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
    stream = _stream(source.data)
    names = [trace.id for trace in stream]
    records, refusal = [], NoRecord("the file holds no samples. Get it again.")
    for trace in stream:
        if names.count(trace.id) > 1:
            raise RecordError(
                f"{trace.id} has a gap or an overlap at {trace.stats.endtime}. Take one part of it."
            )
        try:
            records.append(_record(source, trace))
        except NoRecord as error:
            refusal = error
            if len(stream) > 1:
                source.warn(f"left out {trace.id}, which is not acceleration.")
    if not records:
        raise refusal
    return records


def _stream(data: bytes) -> Any:
    import obspy

    kind = _kind(data)
    if kind is None:
        raise RecordError("the file is in neither format. Check --format.")
    try:
        with warnings.catch_warnings(record=True) as raised:
            warnings.simplefilter("always")
            outline = obspy.read(io.BytesIO(data), format=kind, headonly=True)
            limits.check_samples(max(trace.stats.npts for trace in outline))
            stream = obspy.read(io.BytesIO(data), format=kind).merge(-1)
    except RecordError:
        raise
    except Exception as error:
        raise RecordError(f"the file is damaged ({' '.join(str(error).split())}). Get it again.") from None
    faults = [str(warning.message) for warning in raised if "MSEED" in warning.category.__name__]
    if kind == "MSEED" and len(data) % min(trace.stats.mseed.record_length for trace in outline):
        faults.append("it ends inside a block")
    if faults:
        raise RecordError(f"the file is damaged or cut short ({faults[0]}). Get it again.")
    return stream


@lru_cache(maxsize=4)
def _inventory(document: bytes) -> Any:
    import obspy

    if b"<!DOCTYPE" in document:
        raise RecordError("the StationXML declares a DOCTYPE, which the format does not use. Remove it.")
    try:
        return obspy.read_inventory(io.BytesIO(document), format="STATIONXML")
    except Exception as error:
        raise RecordError(f"the StationXML is damaged ({error}). Get it again.") from None


def _record(source: Source, trace: Any) -> Record:
    stats, values = trace.stats, trace_values(trace)
    sac = stats.get("sac", {})
    if sac.get("idep") in _SAC_QUANTITIES:
        raise refuse_quantity(_SAC_QUANTITIES[sac["idep"]])
    if sac.get("leven") == 0 or sac.get("iftype", 1) != 1:
        raise NoRecord("the file is not an evenly sampled history. Resample it first.")
    metadata = {"station": stats.station, "start": str(stats.starttime), "channel": trace.id}
    if "cmpinc" in sac:
        metadata |= {"orientation": "vertical"} if sac["cmpinc"] in (0, 180) else {}
    if sac.get("cmpinc") == 90 and "cmpaz" in sac:
        metadata["azimuth_deg"] = f"{sac['cmpaz'] % 360:g}"
    counts = bool(np.all(values == np.round(values)) and values.any())
    marked = sac.get("idep") == _SAC_ACCELERATION
    if source.unit == "nm/s2" or (not counts and (source.unit or marked)):
        if not source.unit:
            raise RecordError(
                "SAC's own unit, nm/s2, is seldom kept to. Give the file's: --unit nm/s2, gal, g or m/s2."
            )
        if not marked and re.fullmatch(r"[A-Z]H[A-Z0-9]", stats.channel):
            source.warn(f"{stats.channel} names a velocity sensor. Check that the values are accelerations.")
        if sac.get("scale", 1) not in (0, 1):
            source.warn(f"the header's scale, {sac['scale']:g}, is not applied, as in SAC itself.")
        return source.record(values, trace_step(trace), None, stats.channel, metadata=metadata)
    documents = (each for each in source.stations if stats.station.encode() in each)
    found = next(filter(None, (sensitivity(trace, _inventory(each)) for each in documents)), None)
    if found is None:
        other = "" if counts else ", or give --unit if the values are accelerations already"
        raise RecordError(
            f"{trace.id} needs its sensitivity at {stats.starttime.date}. "
            f"Put its StationXML beside the file or name it with --stations{other}."
        )
    if not counts:
        source.warn(
            "the values are not whole, but were taken as counts. If they are accelerations, give --unit."
        )
    return source.record(
        (values - values.mean()) / found.counts,
        trace_step(trace),
        found.unit,
        stats.channel,
        metadata=metadata | found.orientation,
        processing=found.steps,
    )

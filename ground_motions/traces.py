"""To and from obspy's Traces."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ground_motions import history
from ground_motions.arguments import checked
from ground_motions.errors import RecordError, warn
from ground_motions.formats.knet import direction_and_sensor
from ground_motions.formats.source import NoRecord, is_peak
from ground_motions.orientation import is_vertical
from ground_motions.record import Floats, Record
from ground_motions.sensors import depth_facts
from ground_motions.units import acceleration_unit


class Sensitivity(NamedTuple):
    counts: float  # for one `unit`
    unit: str
    facts: dict[str, str]  # metadata

    @property
    def steps(self) -> list[str]:
        return [history.MEAN_REMOVED(), history.DIVIDED(counts=self.counts, unit=self.unit)]


def _epochs(trace: Any, inventories: Sequence[Any]) -> list[Any]:
    """The descriptions of the trace's channel that hold at its start, the latest first.

    An epoch is often left open when the next one begins.
    """
    stats = trace.stats
    codes = stats.network, stats.station, stats.location, stats.channel
    found = [
        channel
        for inventory in inventories
        for network in inventory.select(*codes, time=stats.starttime)
        for station in network
        for channel in station
    ]
    return sorted(found, key=lambda channel: -channel.start_date.timestamp if channel.start_date else np.inf)


def channel_facts(trace: Any, inventories: Sequence[Any]) -> dict[str, str]:
    """The direction and the depth of the trace's sensor, as metadata, from obspy Inventories."""
    for channel in _epochs(trace, inventories):
        facts = depth_facts(channel.depth)
        if channel.dip is not None and abs(channel.dip) > 45:
            return facts | {"orientation": "vertical"}
        return facts | ({} if channel.azimuth is None else {"azimuth_deg": f"{channel.azimuth:g}"})
    return {}


def trace_facts(trace: Any) -> dict[str, str]:
    """What the trace itself says of its sensor, as metadata."""
    stats, sac = trace.stats, trace.stats.get("sac", {})
    facts = {"station": stats.station, "location": stats.location, "start": str(stats.starttime)}
    if sac.get("cmpinc") in (0, 180):
        facts["orientation"] = "vertical"
    elif sac.get("cmpinc") == 90 and "cmpaz" in sac:
        facts["azimuth_deg"] = f"{sac['cmpaz'] % 360:g}"
    return {key: fact for key, fact in facts.items() if fact} | depth_facts(sac.get("stdp"))


def sensitivity(trace: Any, inventories: Sequence[Any]) -> Sensitivity | None:
    """What obspy Inventories say of the trace's channel. An accelerometer's response is taken as flat."""
    stated = [
        (channel.start_date, overall)
        for channel in _epochs(trace, inventories)
        if (overall := channel.response and channel.response.instrument_sensitivity) and overall.value
    ]
    if not stated:
        return None
    since, overall = stated[0]
    for other_since, other in stated[1:]:
        if abs(other.value / overall.value - 1) < 1e-4:
            continue
        both = f"{overall.value:g}, {other.value:g}"
        if other_since == since:
            raise RecordError(
                f"{trace.id} has two sensitivities for one epoch: {both}. Keep one in the StationXML.",
                f"{trace.id} の同じ期間に 2 つの感度（{both}）がある。StationXML には 1 つだけ残すこと。",
            )
        warn(
            f"{trace.id} has overlapping epochs with the sensitivities {both}. The later, from "
            f"{since.date}, is used.",
            f"{trace.id} の期間が重なっており、感度は {both} である。後の期間（{since.date} "
            "以降）の値を用いる。",
        )
        break
    try:
        unit = acceleration_unit(str(overall.input_units))
    except RecordError:
        raise NoRecord(
            f"{trace.id} measures {overall.input_units}, not acceleration. Use an accelerometer's channel.",
            f"{trace.id} の単位は {overall.input_units} で、加速度ではない。加速度計のチャンネルを使うこと。",
        ) from None
    return Sensitivity(float(overall.value), unit, channel_facts(trace, inventories))


def trace_values(trace: Any) -> Floats:
    if np.ma.is_masked(trace.data):
        raise RecordError(
            f"{trace.id} has gaps. Take one part of it.", f"{trace.id} には欠測がある。一部だけを使うこと。"
        )
    if trace.data.dtype.kind not in "iuf" or len(trace.data) < 2:
        raise NoRecord(
            f"{trace.id} holds no history. Use another channel.",
            f"{trace.id} には時刻歴がない。別のチャンネルを使うこと。",
        )
    return np.asarray(trace.data, dtype=float)


def trace_step(trace: Any) -> float:
    """The time step, less the noise of single precision."""
    rate = float(trace.stats.sampling_rate)
    if rate >= 1 and abs(rate / round(rate) - 1) < 2e-7:
        return 1 / round(rate)
    stored = float(str(np.float32(trace.stats.get("sac", {}).get("delta", 0))))
    return stored if abs(stored * rate - 1) < 2e-7 else float(trace.stats.delta)


@checked
def from_trace(trace: Any, *, unit: str | None = None, inventory: Any = None) -> Record:
    """A record from an obspy Trace: of accelerations, of counts, or read from a K-NET file.

    Parameters
    ----------
    trace : obspy.Trace
        One component.
    unit : str, optional
        That of a trace of accelerations, such as "m/s2".
    inventory : obspy.Inventory, optional
        For a trace of counts. The mean is removed, and the counts are divided by the overall sensitivity.

    Returns
    -------
    Record

    Examples
    --------
    >>> from ground_motions import from_trace, read, to_trace
    >>> from_trace(to_trace(read("el-centro-ns")[0]), unit="m/s2").samples
    1560
    """
    if not hasattr(trace, "stats"):
        raise RecordError(
            f"from_trace: trace is a {type(trace).__name__}. Give one obspy Trace.",
            f"from_trace：trace が {type(trace).__name__} である。obspy の Trace を 1 つ渡すこと。",
        )
    stats, values = trace.stats, trace_values(trace)
    component, steps = stats.channel, list(stats.get("processing", ()))
    metadata = trace_facts(trace)
    if unit is not None:
        if inventory is not None or stats.calib != 1:
            raise RecordError(
                f"{trace.id} has both a unit and a calibration. For counts, leave the unit out; "
                "for accelerations, give no inventory and set stats.calib to 1.",
                f"{trace.id} に単位と校正値の両方がある。カウント値なら unit を外し、加速度なら inventory "
                "を渡さず stats.calib を 1 にすること。",
            )
    elif inventory is not None:
        found = sensitivity(trace, [inventory])
        if found is None:
            raise RecordError(
                f"the inventory has no sensitivity for {trace.id} at {stats.starttime}.",
                f"inventory に {trace.id} の {stats.starttime} 時点の感度がない。",
            )
        values, unit = (values - values.mean()) / found.counts, found.unit
        steps, metadata = steps + found.steps, metadata | found.facts
    elif "knet" in stats:
        values, unit = (values - values.mean()) * stats.calib, "m/s2"
        component, metadata["sensor"] = direction_and_sensor(stats.channel)
        if not steps and not is_peak(str(stats.knet.accmax), 100 * values):
            warn(
                f"{trace.id}: counts times calib do not reach the header's peak. Were they scaled already?",
                f"{trace.id}：カウント値と calib の積がヘッダーの最大値と合わない。"
                "すでに換算済みではないか。",
            )
        steps.append(history.MEAN_REMOVED())
    else:
        raise RecordError(
            f"{trace.id} does not state its unit. Give unit=, or inventory= for counts.",
            f"{trace.id} には単位がない。unit= か、カウント値なら inventory= を渡すこと。",
        )
    return Record(
        values,
        trace_step(trace),
        unit=unit,
        name=stats.station or "trace",
        component=component,
        source=f"obspy Trace {trace.id}",
        metadata=metadata,
        processing=steps,
    )


@checked
def to_trace(record: Record) -> Any:
    """A record as an obspy Trace.

    Parameters
    ----------
    record : Record
        One component.

    Returns
    -------
    obspy.Trace
        Its data are in m/s2, with calib = 1.

    Examples
    --------
    >>> from ground_motions import read, to_trace
    >>> to_trace(read("el-centro-ns")[0]).stats.delta
    0.02
    """
    import obspy

    header: dict[str, Any] = {
        "delta": record.dt,
        "station": record.metadata.get("station", record.name),
        "location": record.metadata.get("location", "")[:2],
        "channel": record.component or ("UD" if is_vertical(record) else ""),
        "processing": list(record.processing),
    }
    if record.metadata.get("start", "").endswith(("Z", "+09:00")):
        header["starttime"] = obspy.UTCDateTime(record.metadata["start"])
    return obspy.Trace(record.acceleration.copy(), header)

"""To and from obspy's Traces."""

from typing import Any, NamedTuple

import numpy as np

from ground_motions.arguments import checked
from ground_motions.errors import RecordError, warn
from ground_motions.formats.knet import direction_and_sensor
from ground_motions.formats.source import NoRecord, is_peak
from ground_motions.orientation import is_vertical
from ground_motions.record import Floats, Record
from ground_motions.units import acceleration_unit


class Sensitivity(NamedTuple):
    counts: float  # for one `unit`
    unit: str
    orientation: dict[str, str]

    @property
    def steps(self) -> list[str]:
        return ["mean removed", f"divided by the sensitivity, {self.counts:.6g} counts per {self.unit}"]


def sensitivity(trace: Any, inventory: Any) -> Sensitivity | None:
    """What an obspy Inventory says of the trace's channel. An accelerometer's response is taken as flat."""
    stats = trace.stats
    chosen = inventory.select(
        stats.network, stats.station, stats.location, stats.channel, time=stats.starttime
    )
    channel = next((channel for network in chosen for station in network for channel in station), None)
    overall = channel and channel.response and channel.response.instrument_sensitivity
    if channel is None or not overall or not overall.value:
        return None
    counts, unit = float(overall.value), str(overall.input_units)
    try:
        unit = acceleration_unit(unit)
    except RecordError:
        raise NoRecord(
            f"{trace.id} measures {overall.input_units}, not acceleration. Use an accelerometer's channel."
        ) from None
    if channel.dip is not None and abs(channel.dip) > 45:
        return Sensitivity(counts, unit, {"orientation": "vertical"})
    return Sensitivity(
        counts, unit, {} if channel.azimuth is None else {"azimuth_deg": f"{channel.azimuth:g}"}
    )


def trace_values(trace: Any) -> Floats:
    if np.ma.is_masked(trace.data):
        raise RecordError(f"{trace.id} has gaps. Take one part of it.")
    if trace.data.dtype.kind not in "iuf" or len(trace.data) < 2:
        raise NoRecord(f"{trace.id} holds no history. Use another channel.")
    return np.asarray(trace.data, dtype=float)


def trace_step(trace: Any) -> float:
    """The time step, less the noise of single precision."""
    rate = float(trace.stats.sampling_rate)
    return 1 / round(rate) if rate >= 1 and abs(rate / round(rate) - 1) < 2e-7 else float(trace.stats.delta)


@checked
def from_trace(trace: Any, *, unit: str | None = None, inventory: Any = None) -> Record:
    """A record from an obspy `trace`: of accelerations in `unit`, of counts with `inventory`, or of K-NET."""
    if not hasattr(trace, "stats"):
        raise RecordError(f"from_trace: trace is a {type(trace).__name__}. Give one obspy Trace.")
    stats, values = trace.stats, trace_values(trace)
    component, steps = stats.channel, list(stats.get("processing", ()))
    metadata = {"station": stats.station, "start": str(stats.starttime)}
    if unit is not None:
        if inventory is not None or stats.calib != 1:
            raise RecordError(
                f"{trace.id} has both a unit and a calibration. For counts, leave the unit out; "
                "for accelerations, give no inventory and set stats.calib to 1."
            )
    elif inventory is not None:
        found = sensitivity(trace, inventory)
        if found is None:
            raise RecordError(f"the inventory has no sensitivity for {trace.id} at {stats.starttime}.")
        values, unit = (values - values.mean()) / found.counts, found.unit
        steps, metadata = steps + found.steps, metadata | found.orientation
    elif "knet" in stats:
        values, unit = (values - values.mean()) * stats.calib, "m/s2"
        component, metadata["sensor"] = direction_and_sensor(stats.channel)
        if not steps and not is_peak(str(stats.knet.accmax), 100 * values):
            warn(f"{trace.id}: counts times calib do not reach the header's peak. Were they scaled already?")
        steps.append("mean removed")
    else:
        raise RecordError(f"{trace.id} does not state its unit. Give unit=, or inventory= for counts.")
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
    """The `record` as an obspy Trace whose data are in m/s2, with calib = 1."""
    import obspy

    header: dict[str, Any] = {
        "delta": record.dt,
        "station": record.metadata.get("station", record.name),
        "channel": record.component or ("UD" if is_vertical(record) else ""),
        "processing": list(record.processing),
    }
    if record.metadata.get("start", "").endswith(("Z", "+09:00")):
        header["starttime"] = obspy.UTCDateTime(record.metadata["start"])
    return obspy.Trace(record.acceleration.copy(), header)

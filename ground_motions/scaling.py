"""Scaling a record by a factor or to an intensity."""

from ground_motions import listed, measures
from ground_motions.arguments import checked
from ground_motions.errors import RecordError, warn
from ground_motions.record import Record
from ground_motions.spectra import response_spectrum
from ground_motions.units import parse_acceleration, parse_velocity, positive

_DRIFT = 0.25  # a final velocity above this share of the peak means that the peak is partly drift


@checked
def scale(
    record: Record,
    factor: float | None = None,
    *,
    pga: float | str | None = None,
    pgv: float | str | None = None,
    sa: float | str | None = None,
    period: float | None = None,
    damping: float = 0.05,
    own_pgv: float | str | None = None,
) -> Record:
    """The `record` times `factor`, or scaled to one of `pga`, `pgv` and `sa`. With none, it is unchanged.

    A target is a number in SI or text with its unit: `pga="0.3g"`, `pgv="50kine"`. `sa` is the absolute
    acceleration at `period` (s) and `damping`. `own_pgv` is the PGV of the record as it stands: a velocity,
    or the method that finds it, `integration` (the default) or `pendulum`.
    """
    given = {"scale": factor, "pga": pga, "pgv": pgv, "sa": sa}
    asked = [name for name, value in given.items() if value is not None]
    if len(asked) > 1:
        raise RecordError(f"a record is scaled in one way, but {' and '.join(asked)} are given. Keep one.")
    if own_pgv is not None and pgv is None:
        raise RecordError("the record's own PGV serves only to scale to a PGV. Give pgv too.")
    if (sa is None) != (period is None):
        raise RecordError("scaling to Sa needs both the acceleration and its period.")
    if asked:
        record = listed.without_level(record)
    if own_pgv is None:
        own_pgv = listed.stated_pgv(record)
    if factor is not None:
        if not 0 < abs(factor) < 1e12:
            raise RecordError(f"the scale factor must be finite and not zero, but it is {factor}.")
        _refuse_stillness(record, "PGA", record.pga)
        return record.processed(record.acceleration * factor, f"scaled by {factor:.6g}")
    if pga is not None:
        return _to(record, "PGA", _acceleration(pga, "PGA"), record.pga, "m/s2")
    if pgv is not None:
        target = _velocity(pgv, "PGV")
        own, how = _own_pgv(record, "integration" if own_pgv is None else own_pgv)
        return _to(record, "PGV", target, own, "m/s", f", {how}")
    if sa is not None and period is not None:
        own = float(response_spectrum(record, [period], damping).sa[0])
        return _to(record, f"Sa({period:g} s, {100 * damping:g} %)", _acceleration(sa, "Sa"), own, "m/s2")
    return record


def _acceleration(amount: float | str, what: str) -> float:
    return parse_acceleration(amount) if isinstance(amount, str) else positive(amount, what)


def _velocity(amount: float | str, what: str) -> float:
    return parse_velocity(amount) if isinstance(amount, str) else positive(amount, what)


def _own_pgv(record: Record, own_pgv: float | str) -> tuple[float, str]:
    if own_pgv == "pendulum":
        return measures.pgv(record, "pendulum"), "by a 10 s pendulum"
    if own_pgv != "integration":
        try:
            return _velocity(own_pgv, "the record's own PGV"), "as stated"
        except RecordError as error:
            raise RecordError(f"{error} The record's own PGV may also be integration or pendulum.") from None
    peak, final = measures.pgv(record), abs(measures.velocity(record)[-1])
    if final > _DRIFT * peak:
        warn(
            f"{record.label}: the velocity ends at {final / peak:.0%} of its peak, "
            f"so the PGV of {peak:.3g} m/s "
            "may be drift. Correct the baseline, or give --own-pgv pendulum or a stated value."
        )
    return peak, "by plain integration"


def _refuse_stillness(record: Record, measure: str, own: float) -> None:
    if own < 1e-30 or record.pga == 0:
        raise RecordError(
            f"{record.label} cannot be scaled, because its {measure} is zero. Check the record."
        )


def _to(record: Record, measure: str, target: float, own: float, unit: str, how: str = "") -> Record:
    _refuse_stillness(record, measure, own)
    step = f"scaled by {target / own:.6g} to {measure} {target:.6g} {unit} (from {own:.6g} {unit}{how})"
    return record.processed(record.acceleration / own * target, step)

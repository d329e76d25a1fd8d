"""Scaling records by a factor or to an intensity."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ground_motions import history, listed, measures
from ground_motions.arguments import checked
from ground_motions.errors import RecordError, warn
from ground_motions.language import Text, option
from ground_motions.record import Record
from ground_motions.spectra import response_spectrum
from ground_motions.units import G, parse_acceleration, parse_velocity, positive

Amount = float | str  # a number in SI, or text with its unit

PGV_METHODS = ("integration", "pendulum")
_DRIFT = 0.25  # a final velocity above this share of the peak means that the peak is partly drift
# A level beyond these is more likely a slip of the unit than a wish.
MAX_PGA, MAX_PGV = 4 * G, 4.0  # m/s2, m/s
MIN_PGA, MIN_FACTOR = 0.06, 0.02  # m/s2; a record that was weak already is let be


@overload
def scale(
    record: Record, factor: float | None = ..., *, pga: Amount | None = ..., pgv: Amount | None = ...,
    sa: Amount | None = ..., period: float | None = ..., damping: float = ..., own_pgv: Amount | None = ...,
) -> Record: ...  # fmt: skip
@overload
def scale(
    record: Sequence[Record], factor: float | None = ..., *, pga: Amount | None = ...,
    pgv: Amount | None = ..., sa: Amount | None = ..., period: float | None = ..., damping: float = ...,
    own_pgv: Amount | Sequence[Amount] | None = ...,
) -> list[Record]: ...  # fmt: skip
@checked
def scale(
    record: Record | Sequence[Record],
    factor: float | None = None,
    *,
    pga: Amount | None = None,
    pgv: Amount | None = None,
    sa: Amount | None = None,
    period: float | None = None,
    damping: float = 0.05,
    own_pgv: Amount | Sequence[Amount] | None = None,
) -> Record | list[Record]:
    """Multiply records by a factor, or scale each to one intensity. With neither, they stay as they are.

    A level that no earthquake has reached gets a warning, as a number without a unit is in SI.

    Parameters
    ----------
    record : Record or list of Record
        One record, or a list as `read` gives it. Each is scaled on its own.
    factor : float, optional
        What the values are multiplied by.
    pga : float or str, optional
        The peak acceleration, in m/s2 or with its unit: "0.3g", "500gal".
    pgv : float or str, optional
        The peak velocity, in m/s or with its unit: "50kine".
    sa : float or str, optional
        The absolute acceleration response at `period` and `damping`, written like `pga`.
    period : float, optional
        For `sa`, in s.
    damping : float
        For `sa`, as a fraction of critical.
    own_pgv : float, str or list, optional
        The PGV before scaling: a velocity, or the method that finds it, "integration" (the default) or
        "pendulum". A velocity belongs to one record, so several records need one each, in a list or
        between commas.

    Returns
    -------
    Record or list of Record
        A list if a list was given.

    Examples
    --------
    >>> from ground_motions import read, scale
    >>> (scaled,) = scale(read("el-centro-ns"), pga="340gal")
    >>> round(scaled.pga, 3)
    3.4
    """
    given = {"scale": factor, "pga": pga, "pgv": pgv, "sa": sa}
    asked = [name for name, value in given.items() if value is not None]
    if len(asked) > 1:
        raise RecordError(
            f"a record is scaled in one way, but {' and '.join(asked)} are given. Keep one.",
            f"基準化の方法は 1 つに限るが、{' と '.join(asked)} が指定されている。1 つにすること。",
        )
    if own_pgv is not None and pgv is None:
        raise RecordError(
            f"the record's own PGV serves only to scale to a PGV. Give {option('pgv')} too.",
            f"原波の最大速度は、最大速度での基準化にのみ用いる。{option('pgv')} も指定すること。",
        )
    if (sa is None) != (period is None):
        raise RecordError(
            "scaling to Sa needs both the acceleration and its period.",
            "Sa での基準化には加速度と周期の両方が必要である。",
        )
    if factor is not None and not 0 < abs(factor) < 1e12:
        raise RecordError(
            f"the scale factor must be under 1e12 in size, finite and not zero, but it is {factor}.",
            f"倍率は 絶対値が 1e12 未満の 0 でない数とすること（現在は {factor}）。",
        )
    records = [record] if isinstance(record, Record) else list(record)

    def scaled(one: Record, own: Amount | None) -> Record:
        one = listed.without_level(one)
        if pgv is not None:
            return _to_pgv(one, _velocity(pgv), listed.stated_pgv(one) if own is None else own)
        if pga is not None:
            return _to(one, history.SCALED_TO_PGA, _acceleration(pga), one.pga)
        if sa is not None and period is not None:
            own_sa = float(response_spectrum(one, [period], damping).sa[0])
            return _to(
                one, history.SCALED_TO_SA, _acceleration(sa), own_sa, period=period, percent=100 * damping
            )
        assert factor is not None
        _refuse_stillness(one, one.pga)
        return one.processed(one.acceleration * factor, history.SCALED(factor=factor))

    done = list(map(scaled, records, _one_each(own_pgv, records))) if asked else records
    for before, after in zip(records, done, strict=True):
        _warn_if_implausible(before, after.pga, 0.0 if pgv is None else _velocity(pgv))
    return done[0] if isinstance(record, Record) else done


def warn_of_levels(
    records: Sequence[Record], per_unit: ArrayLike, levels: ArrayLike, *, are_pgv: bool = False
) -> None:
    """Warn of a range of levels whose middle is implausible; its top may be so on purpose, to reach collapse.

    `per_unit` holds the factor that brings each record to a level of 1.
    """
    level = float(np.median(np.asarray(levels)))
    peaks = level * np.asarray(per_unit) * [record.pga for record in records]
    middle = int(np.argsort(peaks)[len(peaks) // 2])
    _warn_if_implausible(records[middle], peaks[middle], level * are_pgv)


def _warn_if_implausible(record: Record, pga: float, pgv: float = 0.0) -> None:
    """Warn if scaling takes `record` to a `pga` (m/s2) or a `pgv` (m/s) that looks like a slip of unit."""
    too_strong = pga > max(MAX_PGA, record.pga) or pgv > MAX_PGV
    if too_strong or pga < min(MIN_PGA, MIN_FACTOR * record.pga):
        level = f"{pga / G:.3g} g" + (f", {pgv:.3g} m/s" if pgv else "")
        warn(
            f"{record.label} is scaled to a peak of {level}, which is implausibly "
            f"{'strong' if too_strong else 'weak'}. Check the level and its unit: a bare number is in "
            "m/s2 or "
            "m/s, so 50 kine is 0.5 and 300 gal is 3.",
            f"{record.label} の基準化後の最大値 {level} は地震動として{'大き' if too_strong else '小さ'}"
            "すぎる。"
            "レベルと単位を確かめること。単位のない数値は m/s² または m/s で、50 kine は 0.5、300 gal は "
            "3 である。",
        )


def _one_each(own_pgv: Amount | Sequence[Amount] | None, records: Sequence[Record]) -> list[Amount | None]:
    if isinstance(own_pgv, str):
        own_pgv = [part.strip() for part in own_pgv.split(",")]
    given: list[Amount | None] = np.ravel(np.array(own_pgv, dtype=object)).tolist()
    if given in ([None], *([method] for method in PGV_METHODS)):
        return given * len(records)
    if len(given) != len(records):
        labels = ", ".join(record.label for record in records[:6]) + ", ..." * (len(records) > 6)
        example = option("own_pgv", "33.45kine,17.7kine")
        raise RecordError(
            f"a record's own PGV belongs to that record, but there are {len(given)} value(s) for "
            f"{len(records)} record(s): {labels}. Give one for each in this order, as {example}, or a "
            "method: "
            "integration or pendulum.",
            f"原波の最大速度は地震動ごとの値であるが、{len(records)} 波（{labels}）に対して {len(given)} "
            "個である。"
            f"{example} のようにこの順で 1 つずつ与えるか、方法（integration、pendulum）を指定すること。",
        )
    return given


def _acceleration(amount: Amount) -> float:
    if isinstance(amount, str):
        return parse_acceleration(amount)
    return positive(amount, Text("the acceleration", "加速度"))


def _velocity(amount: Amount) -> float:
    return parse_velocity(amount) if isinstance(amount, str) else positive(amount, Text("PGV", "最大速度"))


def _to_pgv(record: Record, target: float, own_pgv: Amount | None) -> Record:
    if own_pgv == "pendulum":
        own, how = measures.pgv(record, "pendulum"), history.BY_PENDULUM
    elif own_pgv is None or own_pgv == "integration":
        own, how = _integrated_pgv(record), history.BY_INTEGRATION
    else:
        own, how = _stated_pgv(record, own_pgv), history.AS_STATED
    return _to(record, history.SCALED_TO_PGV, target, own, step=how())


def _integrated_pgv(record: Record) -> float:
    peak, final = measures.pgv(record), abs(measures.velocity(record)[-1])
    if final > _DRIFT * peak:
        warn(
            f"{record.label}: the velocity ends at {final / peak:.0%} of its peak, so the PGV of "
            f"{peak:.3g} m/s "
            f"may be drift. Correct the baseline, or give {option('own_pgv', 'pendulum')} or a stated value.",
            f"{record.label}：終了時の速度が最大値の {final / peak:.0%} あり、最大速度 {peak:.3g} m/s "
            "は基線のずれの可能性がある。"
            f"基線を補正するか、{option('own_pgv', 'pendulum')} または値を指定すること。",
        )
    return peak


def _stated_pgv(record: Record, amount: Amount) -> float:
    try:
        stated = _velocity(amount)
    except RecordError as error:
        methods = Text(
            " The record's own PGV may also be integration or pendulum.",
            "integration か pendulum も指定できる。",
        )
        raise RecordError(Text.of(error) + methods) from None
    found = measures.pgv(record, "pendulum")
    if found and not found / 2 < stated < 2 * found:
        warn(
            f"{record.label}: its own PGV is given as {stated:.3g} m/s, but the record shows about "
            f"{found:.3g} m/s. Check the unit, and that the value is this record's.",
            f"{record.label}：原波の最大速度の指定値は {stated:.3g} m/s であるが、波形からは約 {found:.3g}"
            " m/s となる。"
            "単位と、この地震動の値であることを確かめること。",
        )
    return stated


def _refuse_stillness(record: Record, own: float) -> None:
    if own < 1e-30 or record.pga == 0:
        raise RecordError(
            f"{record.label} cannot be scaled, because its intensity is zero. Check the record.",
            f"{record.label} は強さが 0 のため基準化できない。地震動を確かめること。",
        )


def _to(record: Record, wording: history.Wording, target: float, own: float, **blanks: object) -> Record:
    _refuse_stillness(record, own)
    step = wording(factor=target / own, target=target, own=own, **blanks)
    with np.errstate(all="ignore"):  # an absurd level ends as a refusal by Record
        return record.processed(record.acceleration / own * target, step)

"""The intensities at which a building is shaken, and the limits that hold at each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from ground_motions import Record, code_wave, scale
from ground_motions.units import parse_acceleration, parse_velocity
from simsys.building.building import Building
from simsys.errors import InputError, suggestion
from simsys.language import Text
from simsys.units import G

_KG = {"kg-0.3": 0.3, "kg-0.45": 0.45}
_PGV_M_S = {"pgv-25": 0.25, "pgv-50": 0.5}
_WAVES = {
    "rare": Text("the code's rare motion", "告示波（稀）"),
    "very-rare": Text("the code's very rare motion", "告示波（極めて稀）"),
}
_SERVICE = ("pgv-25", "rare")
_RARE_SHARE = 0.2
PAIRS = {"practice": tuple(_PGV_M_S), "lecture": tuple(_KG), "code": tuple(_WAVES)}
NAMES = (*PAIRS, *_PGV_M_S, *_KG, *_WAVES, "as-given")


@dataclass(frozen=True)
class Level:
    """Records at one intensity. At a service level (レベル1) the tighter drift limit holds."""

    name: str
    title: Text
    records: Sequence[Record]
    drift_angle: float
    ductility: float
    is_service: bool


def main_level(levels: Sequence[Level]) -> Level:
    """The one that Ds is sought for: the last that is no service level, or else the last."""
    return next((level for level in reversed(levels) if not level.is_service), levels[-1])


def _level(building: Building, name: str, title: Text, records: Sequence[Record]) -> Level:
    limits, is_service = building.limits, name in _SERVICE
    angle = limits.service_drift_angle if is_service else limits.drift_angle
    return Level(name, title, records, angle, limits.ductility, is_service)


def _expanded(names: str | Sequence[str]) -> list[str]:
    asked = [name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in asked or [""]:
        if name not in NAMES:
            raise InputError(f"there is no level '{name}'. {suggestion(name, NAMES)}")
    return list(dict.fromkeys(each for name in asked for each in PAIRS.get(name, (name,))))


def named_levels(
    building: Building, suite: Sequence[Record], names: str | Sequence[str], own_pgv: float | str | None
) -> list[Level]:
    """The suite at each named level. A code wave takes its phase from each record."""
    chosen = _expanded(names)
    if own_pgv is not None and not _PGV_M_S.keys() & chosen:
        raise InputError("the records' own PGV serves only to scale to a PGV. Leave it out.")

    @cache
    def waves() -> list[Record]:
        zone, soil = building.site.zone_factor, building.site.soil_class
        if zone is None or soil is None:
            raise InputError(f"{building.name}: code waves need zone_factor and soil_class under [site].")
        return [
            code_wave("very-rare", phase=record, soil=soil, zone=zone).replace(label=f"wave-{record.label}")
            for record in suite
        ]

    def level(name: str) -> Level:
        if name in _KG:
            title = Text(f"kG = {_KG[name]:g}", f"入力震度 kG = {_KG[name]:g}")
            records = [scale(record, pga=_KG[name] * G) for record in suite]
        elif name in _PGV_M_S:
            title = _pgv_title(_PGV_M_S[name])
            records = [scale(record, pgv=_PGV_M_S[name], own_pgv=own_pgv) for record in suite]
        elif name in _WAVES:
            title = _WAVES[name]
            records = [scale(wave, _RARE_SHARE if name == "rare" else None) for wave in waves()]
        else:
            title, records = Text("the records' own intensity", "原波"), list(suite)
        return _level(building, name, title, records)

    return [level(name) for name in chosen]


def _pgv_title(pgv_m_s: float) -> Text:
    return Text(f"PGV {100 * pgv_m_s:.4g} cm/s", f"最大速度 {100 * pgv_m_s:.4g} cm/s")


def scaled_level(
    building: Building,
    suite: Sequence[Record],
    factor: float | None,
    pga: float | str | None,
    pgv: float | str | None,
    own_pgv: float | str | None,
    sa: float | str | None,
    period: float | None,
) -> Level:
    """One level of the user's own, held to the limits of very rare motion."""
    records = [
        scale(record, factor, pga=pga, pgv=pgv, own_pgv=own_pgv, sa=sa, period=period) for record in suite
    ]
    if pga is not None:
        gal = 100 * (parse_acceleration(pga) if isinstance(pga, str) else pga)
        title = Text(f"PGA {gal:.4g} cm/s²", f"最大加速度 {gal:.4g} cm/s²")
    elif pgv is not None:
        title = _pgv_title(parse_velocity(pgv) if isinstance(pgv, str) else pgv)
    elif sa is not None:
        gal = 100 * (parse_acceleration(sa) if isinstance(sa, str) else sa)
        title = Text(f"Sa({period:g} s) {gal:.4g} cm/s²", f"加速度応答 Sa({period:g} s) {gal:.4g} cm/s²")
    else:
        title = Text(f"{factor:g} times the records", f"原波の {factor:g} 倍")
    return _level(building, "scaled", title, records)

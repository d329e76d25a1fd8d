"""The intensities at which a building is shaken, and the limits that hold at each."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ground_motions import Record, code_wave, scale
from ground_motions.listed import list_factor
from ground_motions.units import parse_acceleration, parse_velocity
from simsys.building.building import Building
from simsys.design.assessment.criteria import Criteria
from simsys.design.assessment.level import Level, at_level, levels_of
from simsys.design.assessment.waves import RARE_SHARE
from simsys.errors import InputError, suggestion
from simsys.language import Text, option
from simsys.units import G

_KG = {"kg-0.3": 0.3, "kg-0.45": 0.45}
_PGV_M_S = {"pgv-25": 0.25, "pgv-50": 0.5}
_WAVES = {
    "rare": Text("the code's rare motion", "告示波（稀）"),
    "very-rare": Text("the code's very rare motion", "告示波（極めて稀）"),
}
_LEVEL_1 = ("pgv-25", "rare")
PAIRS = {"practice": tuple(_PGV_M_S), "lecture": tuple(_KG), "code": tuple(_WAVES)}
NAMES = (*PAIRS, *_PGV_M_S, *_KG, *_WAVES, "as-given")


def _level(building: Building, name: str, title: Text, records: Sequence[Record]) -> list[Level]:
    """One level, unless the records belong to both level 1 and level 2."""
    levels = levels_of(building, records)
    return [replace(levels[0], name=name, title=title)] if len(levels) == 1 else levels


def is_wave_set(suite: Sequence[Record]) -> bool:
    """Whether a record list has set the intensity, so that the records are to be run as they are."""
    return any(record.level or list_factor(record) is not None for record in suite)


def _expanded(names: str | Sequence[str]) -> list[str]:
    asked = [name.strip().lower() for name in (names.split(",") if isinstance(names, str) else names)]
    for name in asked or [""]:
        if name not in NAMES:
            unknown = Text(f"there is no level '{name}'. ", f"レベル '{name}' はない。")
            raise InputError(unknown + suggestion(name, NAMES))
    return list(dict.fromkeys(each for name in asked for each in PAIRS.get(name, (name,))))


def named_levels(
    building: Building, suite: Sequence[Record], names: str | Sequence[str], own_pgv: float | str | None
) -> list[Level]:
    """The suite at each named level. A code wave takes its phase from each record."""
    chosen = _expanded(names)
    if own_pgv is not None and not _PGV_M_S.keys() & chosen:
        raise InputError(
            f"the records' own PGV serves only to scale to a PGV. Leave out {option('own_pgv')}.",
            f"原波の最大速度は、最大速度で基準化するときにのみ用いる。{option('own_pgv')} を外すこと。",
        )

    @cache
    def waves() -> list[Record]:
        zone, soil = building.site.zone_factor, building.site.soil_class
        if zone is None or soil is None:
            raise InputError(
                f"{building.name}: code waves need zone_factor and soil_class under [site].",
                f"{building.name}：告示波には [site] の zone_factor と soil_class が必要である。",
            )
        return [
            code_wave("very-rare", phase=record, soil=soil, zone=zone).replace(label=f"wave-{record.label}")
            for record in suite
        ]

    def level(name: str) -> list[Level]:
        if name in _KG:
            title = Text(f"kG = {_KG[name]:g}", f"入力震度 kG = {_KG[name]:g}")
            records = [scale(record, pga=_KG[name] * G) for record in suite]
        elif name in _PGV_M_S:
            title = _pgv_title(_PGV_M_S[name])
            records = scale(suite, pgv=_PGV_M_S[name], own_pgv=own_pgv)
        elif name in _WAVES:
            title = _WAVES[name]
            records = [scale(wave, RARE_SHARE if name == "rare" else None) for wave in waves()]
        else:
            return _level(building, name, Text("the records' own intensity", "原波"), suite)
        return [Level(name, title, records, Criteria.of(building, 1 if name in _LEVEL_1 else 2))]

    return [each for name in chosen for each in level(name)]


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
    level: int | None,
) -> list[Level]:
    """An intensity of the user's own, judged as `response` would judge these records."""
    records = scale(suite, factor, pga=pga, pgv=pgv, own_pgv=own_pgv, sa=sa, period=period)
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
    return _level(building, "scaled", title, at_level(records, level))

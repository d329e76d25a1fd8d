"""One entry of a record list or a study file: a record or a 告示 wave, with its processing and scaling."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ground_motions import listed
from ground_motions.bundled import BUNDLED
from ground_motions.components import select, with_unique_labels
from ground_motions.corrections import Layer
from ground_motions.design_spectrum import Level
from ground_motions.errors import RecordError
from ground_motions.p695 import SUITES
from ground_motions.pipeline import process
from ground_motions.processing import Baseline
from ground_motions.record import LEVEL, Record
from ground_motions.scaling import scale
from ground_motions.units import parse_velocity
from ground_motions.waves import code_wave

Reader = Callable[..., list[Record]]  # `ground_motions.read`, which itself reads lists of entries

_READING = ("unit", "dt_s", "format", "stations", "columns", "accept_short", "component")
_WAVE = ("seed", "soil", "zone", "duration_s")
_TARGETS = ("scale", "pga", "pgv", "sa")
_LEVEL_OF_WAVE = {"rare": 1, "very-rare": 2}
_PGV_METHODS = ("integration", "pendulum")


@dataclass(frozen=True)
class Entry:
    """The fields are the keys of the file."""

    source: str | None = None
    name: str | None = None
    label: str | None = None
    level: int | None = None
    unit: str | None = None
    dt_s: float | None = None
    format: str | None = None
    stations: str | None = None
    columns: str | None = None
    accept_short: bool = False
    component: str | None = None

    wave: Level | None = None
    seed: int | None = None
    soil: int | None = None
    zone: float = 1.0
    duration_s: float | None = None

    trim_s: tuple[float, float] | None = None
    baseline: Baseline | None = None
    highpass_Hz: float | None = None
    lowpass_Hz: float | None = None
    resample_s: float | None = None
    instrument: Mapping[str, float] | None = None
    layers: Sequence[Mapping[str, float]] = ()
    deconvolve: bool = False
    rotate_deg: float | None = None

    scale: float | None = None
    pga: str | None = None
    pgv: str | None = None
    own_pgv: str | None = None
    sa: str | None = None
    sa_period_s: float | None = None

    def __post_init__(self) -> None:
        if self.source is None and self.wave is None:
            raise RecordError(
                'a record needs source = "NAME or PATH", or wave = "rare" or "very-rare".',
                '地震動には source = "名前またはパス"、または wave = "rare" か "very-rare" が必要である。',
            )
        for keys, needed in ((_READING, "source"), (_WAVE, "wave")):
            for key in keys if getattr(self, needed) is None else ():
                if getattr(self, key) != getattr(Entry, key):
                    raise RecordError(
                        f"'{key}' has no use without '{needed}'. Add that, or take '{key}' out.",
                        f"'{key}' は '{needed}' がなければ意味がない。それを加えるか、'{key}' を除くこと。",
                    )
        if self.level not in (None, 1, 2):
            raise RecordError(
                f"'level' is {self.level}. Give 1 (rare motion) or 2 (very rare motion).",
                f"'level' が {self.level} である。1（稀な地震動）か 2（極めて稀な地震動）とすること。",
            )
        if self._wave_level and self.level not in (None, self._wave_level):
            raise RecordError(
                f"a {self.wave} wave is of level {self._wave_level}, but 'level' is {self.level}. "
                "Correct one of them, or scale the wave.",
                f"{self.wave} の告示波はレベル {self._wave_level} であるが、'level' は {self.level} である。"
                "どちらかを直すか、倍率を与えること。",
            )

    @property
    def scales(self) -> bool:
        return any(getattr(self, key) is not None for key in _TARGETS)

    @property
    def _wave_level(self) -> int | None:
        """A scaled wave no longer fits its spectrum, so its level has to be stated."""
        return None if self.scales and self.scale != 1 else _LEVEL_OF_WAVE.get(self.wave or "")

    def load(self, folder: Path, read: Reader) -> list[Record]:
        """The records, processed and scaled. Paths start from `folder`."""
        records = self._read(folder, read)
        if self.wave is not None:
            self._require_one(records, "wave")
            site: dict[str, Any] = {"soil": self.soil, "zone": self.zone, "duration": self.duration_s}
            records = [code_wave(self.wave, seed=self.seed, phase=next(iter(records), None), **site)]
        records = self._processed(records)
        if self.own_pgv not in (None, *_PGV_METHODS):
            self._require_one(records, "own_pgv")
        return with_unique_labels(self._described(self._scaled(record)) for record in records)

    def _read(self, folder: Path, read: Reader) -> list[Record]:
        if self.source is None:
            return []
        path = self.source if self.source in (*BUNDLED, *SUITES) else _from(folder, self.source)
        stations = None if self.stations is None else _from(folder, self.stations)
        told = {"columns": self.columns} | ({"accept_short": True} if self.accept_short else {})
        found = read(path, unit=self.unit, dt=self.dt_s, format=self.format, stations=stations, **told)
        return with_unique_labels(select(found, self.component))

    def _require_one(self, records: Sequence[Record], key: str) -> None:
        if len(records) > 1:
            labels = ", ".join(record.label for record in records[:6])
            raise RecordError(
                f"'{key}' is for one component, but the source has {len(records)}: {labels}. "
                "Choose one with 'component'.",
                f"'{key}' は 1 成分に対するものであるが、{len(records)} 成分ある（{labels}）。"
                "'component' で 1 つを選ぶこと。",
            )

    def _processed(self, records: Sequence[Record]) -> list[Record]:
        instrument = self.instrument
        return process(
            records,
            trim=self.trim_s,
            baseline=self.baseline,
            highpass=self.highpass_Hz,
            lowpass=self.lowpass_Hz,
            resample=self.resample_s,
            instrument=(instrument["period_s"], instrument["damping"]) if instrument else None,
            layers=[
                Layer(
                    each.get("thickness_m") or math.inf,
                    each["vs_m_s"],
                    each["density_t_m3"],
                    each.get("damping", 0.0),
                )
                for each in self.layers
            ],
            deconvolve=self.deconvolve,
            rotate=self.rotate_deg,
        )

    def _scaled(self, record: Record) -> Record:
        if self.own_pgv in _PGV_METHODS:
            record = _noting(record, {listed.PGV_METHOD: self.own_pgv})
        elif self.own_pgv is not None and record.pga:
            record = _noting(record, {listed.PGV_PER_PGA: parse_velocity(self.own_pgv) / record.pga})
        own_pgv = None if self.pgv is None else self.own_pgv
        targets: dict[str, Any] = {"pga": self.pga, "pgv": self.pgv, "own_pgv": own_pgv, "sa": self.sa}
        scaled = scale(record, self.scale, period=self.sa_period_s, **targets)
        return (
            _noting(scaled, {listed.FACTOR: self.scale or scaled.pga / record.pga}) if self.scales else scaled
        )

    def _described(self, record: Record) -> Record:
        level = self.level or self._wave_level
        record = _noting(record, {LEVEL: level}) if level else record
        return record.replace(name=self.name or record.name, label=self.label or self.name or record.label)


def _noting(record: Record, facts: Mapping[str, object]) -> Record:
    return record.replace(metadata={**record.metadata, **{key: str(fact) for key, fact in facts.items()}})


def _from(folder: Path, written: str) -> Path:
    """A file moves between systems, so either slash parts folders."""
    path = Path(written.replace("\\", "/"))
    return path if path.parts[:1] == ("~",) else folder / path

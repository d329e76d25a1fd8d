"""How a study file names a ground motion: a bundled name, a path, or a table of keys."""

import math
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ground_motions import BUNDLED, Layer, Record, code_wave, process, scale
from ground_motions.components import with_unique_labels
from ground_motions.design_spectrum import Level
from ground_motions.processing import Baseline
from simsys.analysis.design_wave import phase_record
from simsys.analysis.suite import as_suite
from simsys.errors import InputError
from simsys.inputs.schema import Description, Flag, Name, NonNegative, Number, Positive

_READING = ("unit", "dt_s", "format", "stations", "component")
_WAVE = ("seed", "soil", "zone", "duration_s")


class Instrument(Description):
    period_s: Positive
    damping: Positive


class SoilLayer(Description):
    thickness_m: Positive | None = None  # left out for the bedrock
    vs_m_s: Positive
    density_t_m3: Positive
    damping: NonNegative = 0.0


class RecordEntry(Description):
    """A record (`source`), or a 告示 wave (`wave`) with its phase from `seed` or from `source`.

    Plain text in place of the table is a `source`.
    """

    source: Annotated[str, Field(min_length=1)] | None = None  # a bundled name, or a path from the study file
    label: Name | None = None
    unit: str | None = None
    dt_s: Positive | None = None
    format: str | None = None
    stations: str | None = None
    component: str | None = None

    wave: Level | None = None
    seed: Annotated[int, Field(ge=0, strict=True)] | None = None
    soil: Annotated[int, Field(ge=1, le=3, strict=True)] | None = None
    zone: Positive = 1.0
    duration_s: Positive | None = None

    trim_s: tuple[NonNegative, Positive] | None = None
    baseline: Baseline | None = None
    highpass_Hz: Positive | None = None
    lowpass_Hz: Positive | None = None
    resample_s: Positive | None = None
    instrument: Instrument | None = None
    layers: tuple[SoilLayer, ...] = ()
    deconvolve: Flag = False
    rotate_deg: Number | None = None

    scale: Number | None = None
    pga: str | None = None  # with its unit: "0.3g"
    pgv: str | None = None
    own_pgv: str | None = None
    sa: str | None = None
    sa_period_s: Positive | None = None

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, data: Any) -> Any:
        return {"source": str(data)} if isinstance(data, str | Path) else data

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.source is None and self.wave is None:
            raise InputError('a record needs source = "NAME or PATH", or wave = "rare" or "very-rare".')
        for keys, needed in ((_READING, "source"), (_WAVE, "wave")):
            for key in keys if getattr(self, needed) is None else ():
                if getattr(self, key) != type(self).model_fields[key].default:
                    raise InputError(f"'{key}' has no use without '{needed}'. Add that, or take '{key}' out.")
        return self

    def load(self, folder: str | Path = ".") -> list[Record]:
        """The records, processed and scaled. Paths start from `folder`, which is the study file's."""
        records = self._read(Path(folder))
        if self.wave is not None:
            site: dict[str, Any] = {"soil": self.soil, "zone": self.zone, "duration": self.duration_s}
            records = [code_wave(self.wave, seed=self.seed, phase=phase_record(records or None), **site)]
        records = process(
            records,
            trim=self.trim_s,
            baseline=self.baseline,
            highpass=self.highpass_Hz,
            lowpass=self.lowpass_Hz,
            resample=self.resample_s,
            instrument=(self.instrument.period_s, self.instrument.damping) if self.instrument else None,
            layers=[
                Layer(each.thickness_m or math.inf, each.vs_m_s, each.density_t_m3, each.damping)
                for each in self.layers
            ],
            deconvolve=self.deconvolve,
            rotate=self.rotate_deg,
        )
        targets: dict[str, Any] = {"pga": self.pga, "pgv": self.pgv, "own_pgv": self.own_pgv, "sa": self.sa}
        records = [scale(record, self.scale, period=self.sa_period_s, **targets) for record in records]
        return with_unique_labels(record.replace(label=self.label or record.label) for record in records)

    def _read(self, folder: Path) -> list[Record]:
        if self.source is None:
            return []
        path = self.source if self.source in BUNDLED else _from(folder, self.source)
        stations = None if self.stations is None else _from(folder, self.stations)
        return as_suite(
            path,
            component=self.component,
            unit=self.unit,
            dt=self.dt_s,
            format=self.format,
            stations=stations,
        )


def load_entries(entries: Iterable[RecordEntry | str], folder: str | Path = ".") -> list[Record]:
    """The suite that a study file's `records` name."""
    return as_suite([RecordEntry.model_validate(entry).load(folder) for entry in entries])


def _from(folder: Path, written: str) -> Path:
    """A study file moves between systems, so either slash parts folders."""
    path = Path(written.replace("\\", "/"))
    return path if path.parts[:1] == ("~",) else folder / path

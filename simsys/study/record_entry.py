"""How a study file names a ground motion: a bundled name, a path, a record list, or a table of keys."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from ground_motions import Record, read
from ground_motions.design_spectrum import Level
from ground_motions.processing import Baseline
from ground_motions.record_entry import Entry
from simsys.analysis.suite import as_suite
from simsys.inputs.schema import Count, Description, Flag, Name, NonNegative, Number, Positive


class Instrument(Description):
    """The seismometer whose response is removed."""

    period_s: Positive
    """Its natural period, in s."""
    damping: Positive
    """Its damping, as a fraction of critical."""


class SoilLayer(Description):
    """One layer of soil, listed from the top."""

    thickness_m: Positive | None = None
    """In m; left out for the bedrock."""
    vs_m_s: Positive
    """The shear-wave velocity, in m/s."""
    density_t_m3: Positive
    """The density, in t/m3."""
    damping: NonNegative = 0.0
    """The damping, as a fraction of critical."""


class RecordEntry(Description):
    """A record (`source`), or a 告示 wave (`wave`) with its phase from `seed` or from `source`.

    Plain text in place of the table is a `source`. A record list has the same keys.
    """

    source: Annotated[str, Field(min_length=1)] | None = None
    """A bundled name, or the path of a record or a record list, from the study file's folder."""
    name: Name | None = None
    """The wave's name."""
    label: Name | None = None
    """What tables call it; its name if not given."""
    level: Count | None = None
    """The level of input that it stands for: 1 (rare) or 2 (very rare)."""
    unit: str | None = None
    """The unit of a file that does not state its own, such as gal."""
    dt_s: Positive | None = None
    """The time step of a file that does not state its own, in s."""
    format: str | None = None
    """A Fortran format or a format's name, where the content does not tell."""
    stations: str | None = None
    """The path of the StationXML for miniSEED and SAC."""
    columns: str | None = None
    """What each column of a table holds, such as time,NS,EW,UD, where its headings do not tell."""
    accept_short: Flag = False
    """Whether to take a record that has fewer samples than its header states."""
    component: str | None = None
    """The components to take, such as NS; the horizontal ones if not given."""

    wave: Level | None = None
    """The design spectrum that a made wave fits."""
    seed: Annotated[int, Field(ge=0, strict=True)] | None = None
    """The seed of the made wave's random phase."""
    soil: Annotated[int, Field(ge=1, le=3, strict=True)] | None = None
    """The soil class of the made wave; engineering bedrock if not given."""
    zone: Positive = 1.0
    """The zone factor Z of the made wave."""
    duration_s: Positive | None = None
    """The duration of the made wave, in s."""

    trim_s: tuple[NonNegative, Positive] | None = None
    """The start and end of the part to keep, in s."""
    baseline: Baseline | None = None
    """The baseline correction."""
    highpass_Hz: Positive | None = None
    """The corner of a high-pass filter, in Hz."""
    lowpass_Hz: Positive | None = None
    """The corner of a low-pass filter, in Hz."""
    resample_s: Positive | None = None
    """A new time step, in s."""
    instrument: Instrument | None = None
    """The seismometer whose response is removed."""
    layers: tuple[SoilLayer, ...] = ()
    """The soil through which the motion passes, from the top."""
    deconvolve: Flag = False
    """Whether the motion passes down through the layers instead of up."""
    rotate_deg: Number | None = None
    """The azimuth to which a horizontal pair's first component is turned, in degrees."""

    scale: Number | None = None
    """A factor on the accelerations."""
    pga: str | None = None
    """The peak acceleration to scale to, with its unit, such as 0.3g."""
    pgv: str | None = None
    """The peak velocity to scale to, with its unit, such as 50kine."""
    own_pgv: str | None = None
    """The peak velocity before scaling, with its unit, or its method: integration or pendulum."""
    sa: str | None = None
    """The 5 % spectral acceleration to scale to, with its unit."""
    sa_period_s: Positive | None = None
    """The period of `sa`, in s."""

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, data: Any) -> Any:
        return {"source": str(data)} if isinstance(data, str | Path) else data

    @model_validator(mode="after")
    def _keys_agree(self) -> Self:
        Entry(**self.model_dump())
        return self

    def load(self, folder: str | Path = ".") -> list[Record]:
        """The records, processed and scaled. Paths start from `folder`, which is the study file's."""
        return Entry(**self.model_dump()).load(Path(folder), read)


def load_entries(entries: Iterable[RecordEntry | str], folder: str | Path = ".") -> list[Record]:
    """The suite that a study file's `records` name."""
    return as_suite([RecordEntry.model_validate(entry).load(folder) for entry in entries])

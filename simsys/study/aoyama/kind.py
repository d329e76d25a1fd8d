"""The kind `aoyama`: the lecture's study, with the records, periods, rules and criteria of a file."""

from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from ground_motions import DEFAULT_SUITE, Record
from simsys.design.thresholds import LECTURE_PERIODS, Assumptions, derive_thresholds
from simsys.errors import InputError
from simsys.inputs.schema import Description, validate
from simsys.models.oscillator import LONGEST_PERIOD, SHORTEST_PERIOD
from simsys.study.aoyama.analysis import Lecture, repeat_lecture
from simsys.study.aoyama.report import aoyama_report
from simsys.study.kind import Kind, RunOptions, StudyFile
from simsys.study.record_entry import RecordEntry, load_entries
from simsys.study.sweep.parameter import Parameter, listed

MAX_PERIODS = 2000
_RANGE_KEYS = {"first", "last", "step", "count", "spacing"}


def spelt_out(values: Any) -> Any:
    """A range as a sweep writes it, or a lone number, as a list."""
    if isinstance(values, str) or (isinstance(values, dict) and not values.keys() <= _RANGE_KEYS):
        raise InputError(
            "give a list, or a range as { first = 0.1, last = 1.0, step = 0.02 } or with a count for its "
            "step.",
            "リストか、{ first = 0.1, last = 1.0, step = 0.02 } のような範囲（step の代わりに count も可）を"
            "指定すること。",
        )
    return validate(Parameter, values).grid().tolist() if isinstance(values, dict) else listed(values)


Periods = Annotated[
    tuple[Annotated[float, Field(ge=SHORTEST_PERIOD, le=LONGEST_PERIOD, strict=True)], ...],
    Field(min_length=1, max_length=MAX_PERIODS),
    BeforeValidator(spelt_out),
]
StrengthRatios = Annotated[
    tuple[Annotated[float, Field(ge=0.01, le=100, strict=True)], ...], Field(min_length=1, max_length=6)
]


class Figures(Description):
    """The panels of the lecture's spectra."""

    wall_strength_ratios: StrengthRatios = (2.0, 3.0)
    """The wall's strength over kG in each panel of Figure 3."""
    frame_strength_ratios: StrengthRatios = (1.0, 1.5)
    """The frame's strength over kG in each panel of Figure 6."""


class SpectraFile(StudyFile):
    """The keys of a study of oscillators over records and periods."""

    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1), BeforeValidator(listed)] = tuple(
        RecordEntry(source=name) for name in DEFAULT_SUITE
    )
    """The ground motions, whose own amplitudes do not matter."""
    periods_s: Periods = LECTURE_PERIODS
    """The initial periods in s: a list or a range."""

    def suite(self, options: RunOptions) -> list[Record]:
        return options.records or load_entries(self.records, options.path.parent)


class LectureFile(Assumptions, SpectraFile):
    """The keys that the studies of the chart share."""


class AoyamaFile(LectureFile):
    figures: Figures = Figures()
    """The panels of Figures 3 and 6."""


def _run(study: AoyamaFile, options: RunOptions) -> Lecture:
    suite = study.suite(options)
    stepping = {"substeps": options.substeps, "threads": options.threads}
    thresholds = derive_thresholds(
        suite,
        study.periods_s,
        wall=study.wall,
        frame=study.frame,
        damping=study.damping,
        damping_kind=study.damping_kind,
        **stepping,
    )
    panels = {"wall": study.figures.wall_strength_ratios, "frame": study.figures.frame_strength_ratios}
    return repeat_lecture(suite, thresholds, panels, **stepping)


AOYAMA: Kind = Kind(AoyamaFile, _run, aoyama_report)

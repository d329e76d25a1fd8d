"""The kind `aoyama`: the lecture's study, with the records, periods, rules and criteria of a file."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from ground_motions import DEFAULT_SUITE
from simsys.design.thresholds import LECTURE_PERIODS, Frame, Wall, derive_thresholds
from simsys.errors import InputError
from simsys.inputs.schema import Description, Positive, validate
from simsys.models.oscillator import LONGEST_PERIOD, SHORTEST_PERIOD, DampingKind
from simsys.study.aoyama.analysis import Lecture, repeat_lecture
from simsys.study.aoyama.report import aoyama_report
from simsys.study.kind import Kind, RunOptions, StudyFile
from simsys.study.record_entry import RecordEntry, load_entries

MOST_PERIODS = 2000

Period = Annotated[float, Field(ge=SHORTEST_PERIOD, le=LONGEST_PERIOD, strict=True)]
StrengthRatios = Annotated[
    tuple[Annotated[float, Field(ge=0.01, le=100, strict=True)], ...], Field(min_length=1, max_length=6)
]


class _Span(Description):
    first: Positive
    last: Positive
    step: Positive

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if not 0 <= (self.last - self.first) / self.step < MOST_PERIODS:
            raise InputError(f"first has to be at most last, with at most {MOST_PERIODS} periods between.")
        return self


def _listed(periods: Any) -> Any:
    if isinstance(periods, str):
        raise InputError("give a list, or a range as { first = 0.1, last = 1.0, step = 0.02 }.")
    if not isinstance(periods, dict):
        return periods
    span = validate(_Span, periods)
    count = int((span.last - span.first) / span.step + 1e-9) + 1
    return [round(span.first + index * span.step, 12) for index in range(count)]


Periods = Annotated[
    tuple[Period, ...], Field(min_length=1, max_length=MOST_PERIODS), BeforeValidator(_listed)
]


class Figures(Description):
    """Strength over kG in the panels of Figure 3 and of Figure 6."""

    wall_strength_ratios: StrengthRatios = (2.0, 3.0)
    frame_strength_ratios: StrengthRatios = (1.0, 1.5)


class AoyamaFile(StudyFile):
    records: Annotated[tuple[RecordEntry, ...], Field(min_length=1)] = tuple(
        RecordEntry(source=name) for name in DEFAULT_SUITE
    )
    periods_s: Periods = LECTURE_PERIODS
    damping: Annotated[float, Field(ge=0, lt=1, strict=True)] = 0.05
    damping_kind: DampingKind = "constant"
    wall: Wall = Wall()
    frame: Frame = Frame()
    figures: Figures = Figures()


def _run(study: AoyamaFile, options: RunOptions) -> Lecture:
    suite = options.records or load_entries(study.records, options.path.parent)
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

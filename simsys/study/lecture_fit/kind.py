"""The kind `lecture-fit`."""

from typing import Annotated

from pydantic import Field

from simsys.design.thresholds import Hysteresis
from simsys.inputs.schema import Description
from simsys.models.oscillator import DampingKind
from simsys.study.aoyama.kind import SpectraFile
from simsys.study.kind import Kind, RunOptions
from simsys.study.lecture_fit.analysis import LectureFit, fit_lecture
from simsys.study.lecture_fit.report import fit_report

_SOME = Field(min_length=1, max_length=12)


class Damping(Description):
    """One damping to try."""

    ratio: Annotated[float, Field(ge=0, lt=1, strict=True)] = 0.05
    """The fraction of critical damping at the initial stiffness."""
    kind: DampingKind = "constant"
    """Whether the damping is constant, or follows the tangent stiffness."""


class LectureFitFile(SpectraFile):
    dampings: Annotated[tuple[Damping, ...], _SOME] = (Damping(),)
    """The dampings to try."""
    walls: Annotated[tuple[Hysteresis, ...], _SOME] = (Hysteresis(rule="origin-oriented"),)
    """The rules and skeletons to try for the wall."""
    frames: Annotated[tuple[Hysteresis, ...], _SOME] = (Hysteresis(rule="d-tri"),)
    """The rules and skeletons to try for the frame."""


def _run(study: LectureFitFile, options: RunOptions) -> LectureFit:
    dampings = [(each.ratio, each.kind) for each in study.dampings]
    stepping = {"substeps": options.substeps, "threads": options.threads}
    return fit_lecture(study.suite(options), study.periods_s, dampings, study.walls, study.frames, **stepping)


LECTURE_FIT: Kind = Kind(LectureFitFile, _run, fit_report)

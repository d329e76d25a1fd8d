"""The kind `fidelity`: frames beside their lumped models."""

from pathlib import PureWindowsPath
from typing import Annotated

from pydantic import Field

from simsys.errors import InputError
from simsys.study.fidelity.analysis import Fidelity, model_fidelity
from simsys.study.fidelity.report import fidelity_report
from simsys.study.kind import Kind, RunOptions
from simsys.study.shaken_study import ShakenStudy, named_building


class FidelityFile(ShakenStudy):
    frames: Annotated[tuple[str, ...], Field(min_length=1, max_length=6)]
    """The buildings to reduce: bundled names, or paths from the study file's folder."""


def _run(study: FidelityFile, options: RunOptions) -> Fidelity:
    frames = {PureWindowsPath(name).stem: named_building(name, options) for name in study.frames}
    if len(frames) < len(study.frames):
        raise InputError(
            f"{options.path}: two of the frames have the same file name. Rename one.",
            f"{options.path}：ファイル名の同じ骨組が 2 つある。一方の名前を変えること。",
        )
    return model_fidelity(
        frames,
        study.suite(options),
        direction=study.direction,
        substeps=options.substeps,
        threads=options.threads,
    )


FIDELITY: Kind = Kind(FidelityFile, _run, fidelity_report)

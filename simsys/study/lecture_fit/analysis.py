"""Scores sets of assumptions against all the statements of the lecture."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from ground_motions import Record
from simsys import progress
from simsys.analysis.suite import suite_coordinates
from simsys.design.thresholds import Frame, Hysteresis, Wall, derive_thresholds
from simsys.language import Text
from simsys.models.oscillator import DampingKind
from simsys.study.aoyama.analysis import repeat_lecture

# The other criterion, ductility 6, is a statement of its own, and slow to search for under light damping.
_UNCRACKED = Wall().criteria[:1]


@dataclass(frozen=True, eq=False)
class LectureFit:
    sets: pd.DataFrame  # the best first
    statements: pd.DataFrame  # a row for each set and statement
    records: xr.Dataset


def name_of(structure: Hysteresis) -> str:
    return ", ".join([structure.rule, *(f"{key} {value:.3g}" for key, value in structure.parameters.items())])


def fit_lecture(
    suite: Sequence[Record],
    periods: Sequence[float],
    dampings: Sequence[tuple[float, DampingKind]],
    walls: Sequence[Hysteresis],
    frames: Sequence[Hysteresis],
    **stepping: Any,
) -> LectureFit:
    """Every damping with every wall and frame. A statement is about one of the two, so each runs once."""
    sets, statements, pairs = [], [], max(len(walls), len(frames))
    with progress.task(Text("Sets of assumptions", "仮定の組"), len(dampings) * pairs) as advance:
        for damping, kind in dampings:
            found = []
            for index in range(pairs):
                wall, frame = (
                    Wall(**dict(walls[index % len(walls)]), criteria=_UNCRACKED),
                    Frame(**dict(frames[index % len(frames)])),
                )
                lines = derive_thresholds(
                    suite, periods, wall=wall, frame=frame, damping=damping, damping_kind=kind, **stepping
                )
                found.append(repeat_lecture(suite, lines, {"wall": (), "frame": ()}, **stepping))
                advance(1)
            for (wall_run, wall_rule), (frame_run, frame_rule) in product(
                zip(found, walls, strict=False), zip(found, frames, strict=False)
            ):
                rows = wall_run.statements.where(
                    wall_run.statements["structure"] == "wall", frame_run.statements
                )
                sets.append(
                    {
                        "damping": damping,
                        "damping_kind": kind,
                        "wall": name_of(wall_rule),
                        "frame": name_of(frame_rule),
                        "agreeing": int((rows["verdict"] == "agrees").sum()),
                        "misfit": float(np.sqrt((np.log(rows["ratio"].dropna()) ** 2).mean())),
                        "ce": wall_run.thresholds.ce,
                        "ccr": frame_run.thresholds.ccr,
                    }
                )
                statements.append(rows)
    ranked = pd.DataFrame(sets).sort_values(["agreeing", "misfit"], ascending=[False, True])
    listed = pd.concat({rank: statements[at] for rank, at in enumerate(ranked.index, 1)}, names=["rank"])
    ranked.insert(0, "rank", range(1, len(ranked) + 1))
    records = xr.Dataset(coords=suite_coordinates(suite))
    return LectureFit(
        ranked.reset_index(drop=True), listed.reset_index("rank").reset_index(drop=True), records
    )

"""Derives the chart's lines CE and Ccr from records."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from ground_motions import DEFAULT_SUITE, scale
from hysteresis import RuleError
from hysteresis.rules import rule_named
from simsys.analysis.sdof.spectra import strength_spectrum
from simsys.analysis.suite import Records, as_suite, suite_coordinates
from simsys.errors import InputError
from simsys.inputs.schema import Description, Number, validate
from simsys.language import Text, option
from simsys.models.oscillator import DampingKind
from simsys.units import G

LECTURE_PERIODS = tuple(hundredths / 100 for hundredths in range(10, 101, 2))  # s; assumed


class Criterion(Description):
    """Under records scaled to a PGA of `kg` times g (入力震度), ductility stays within `ductility`."""

    kg: Annotated[float, Field(gt=0, le=5, strict=True)]
    """The peak ground acceleration over g."""
    ductility: Annotated[float, Field(ge=0.01, le=1000, strict=True)]
    """The largest ductility that meets the criterion."""


Criteria = Annotated[tuple[Criterion, ...], Field(min_length=1, max_length=12)]


class Structure(Description):
    """A type of structure as one oscillator. Strength and ductility refer to its rule's reference corner."""

    rule: str
    parameters: dict[str, Number] = Field(default_factory=dict)
    """Those of the rule's parameters that differ from its defaults, such as alpha_y."""
    criteria: Criteria

    @model_validator(mode="after")
    def _possible(self) -> Self:
        try:
            rule_named(self.rule).skeleton(1.0, 1.0, self.parameters)
        except RuleError as error:
            raise InputError(Text.of(error)) from None
        return self

    @property
    def corner(self) -> str:
        """`cracking` or `yield`."""
        return rule_named(self.rule).reference

    @property
    def all_parameters(self) -> dict[str, float]:
        """Those given, and the rule's defaults for the rest."""
        return rule_named(self.rule).parameters(self.parameters)

    @property
    def cracking_ratio(self) -> float:
        """Qc/Qy, which is 1 for a skeleton with one corner."""
        return self.all_parameters.get("cracking_ratio", 1.0)

    @property
    def cracking_ductility(self) -> float:
        """The ductility up to which it is elastic."""
        rule = rule_named(self.rule)
        skeleton = rule.skeleton(1.0, 1.0, self.parameters)
        return float(skeleton.dc / rule.reference_displacement(skeleton))


class Wall(Structure):
    """Sets CE. The lecture lets it just crack at kG = 0.3, and not fail at 0.45."""

    rule: str = "origin-oriented"
    """The hysteresis rule in shear."""
    criteria: Criteria = (Criterion(kg=0.3, ductility=1), Criterion(kg=0.45, ductility=6))
    """The wall's ductility limits, each at a kG."""


class Frame(Structure):
    """Sets Ccr. The lecture keeps it around yield at kG = 0.3, and from collapse at 0.45."""

    rule: str = "d-tri"
    """The hysteresis rule in flexure."""
    criteria: Criteria = (Criterion(kg=0.3, ductility=2), Criterion(kg=0.45, ductility=4))
    """The frame's ductility limits, each at a kG."""


class Assumptions(Description):
    """What the lecture's text leaves open, and its criteria."""

    damping: Annotated[float, Field(ge=0, lt=1, strict=True)] = 0.05
    """The fraction of critical damping at the initial stiffness."""
    damping_kind: DampingKind = "constant"
    """Whether the damping is constant, or follows the tangent stiffness."""
    wall: Wall = Wall()
    """The rule and the criteria of a structure that fails in shear."""
    frame: Frame = Frame()
    """The rule and the criteria of a structure that yields in flexure."""


@dataclass(frozen=True, eq=False)
class Thresholds:
    """CE and Ccr as base shear coefficients, and how they came about.

    `criteria` has a row for each criterion: the `strength` that it needs, the `record` and `period_s` that
    need the most, and whether it `governs` its line. `required` holds `strength` over criterion, record and
    period.
    """

    ce: float
    ccr: float
    criteria: pd.DataFrame
    required: xr.Dataset
    wall: Wall
    frame: Frame

    @property
    def structures(self) -> dict[str, Structure]:
        return {"wall": self.wall, "frame": self.frame}


def derive_thresholds(
    records: Records = DEFAULT_SUITE,
    periods: ArrayLike = LECTURE_PERIODS,
    *,
    wall: Wall | Mapping[str, Any] | None = None,
    frame: Frame | Mapping[str, Any] | None = None,
    damping: float = 0.05,
    damping_kind: DampingKind = "constant",
    substeps: int | None = None,
    threads: int | None = None,
) -> Thresholds:
    """CE and Ccr: the least strengths from which every stronger wall, and frame, meets all its criteria under
    all the records at all the periods.

    `wall` and `frame` change the lecture's with a study file's keys, as in
    `frame={"parameters": {"alpha_y": 0.25}, "criteria": [{"kg": 0.45, "ductility": 4}]}`.
    """
    wall, frame = validate(Wall, wall or {}), validate(Frame, frame or {})
    suite = as_suite(records)
    # Response scales with the record, so one search at kG = 1 serves every criterion of a structure.
    unit_suite = [scale(record, pga=G) for record in suite]
    rows, strengths = [], []
    for line, name, structure in (("CE", "wall", wall), ("Ccr", "frame", frame)):
        spectrum = strength_spectrum(
            unit_suite,
            periods,
            rule=structure.rule,
            ductility=sorted({criterion.ductility for criterion in structure.criteria}),
            parameters=structure.parameters,
            damping=damping,
            damping_kind=damping_kind,
            substeps=substeps,
            threads=threads,
        )
        for criterion in structure.criteria:
            needed = criterion.kg * spectrum["strength"].sel(ductility=criterion.ductility)
            strength, record, period = largest(needed)
            strengths.append(needed.values)
            rows.append(
                {
                    "name": line,
                    "structure": name,
                    "kg": criterion.kg,
                    "ductility_limit": criterion.ductility,
                    "strength": strength,
                    "strength_ratio": strength / criterion.kg,
                    "record": record,
                    "period_s": period,
                }
            )
    criteria = pd.DataFrame(rows)
    governing = criteria.groupby("name")["strength"].idxmax()
    criteria["governs"] = criteria.index.isin(governing)
    about = {key: ("criterion", criteria[key].to_numpy()) for key in ("structure", "kg", "ductility_limit")}
    required = xr.Dataset(
        {"strength": (("criterion", "record", "period_s"), np.array(strengths))},
        suite_coordinates(suite) | about | {"period_s": spectrum["period_s"].variable},
        {key: spectrum.attrs[key] for key in ("damping", "damping_kind", "beta", "gamma", "stepping")},
    ).assign_attrs(kind="thresholds", wall=wall.model_dump_json(), frame=frame.model_dump_json())
    ce, ccr = (rows[governing[line]]["strength"] for line in ("CE", "Ccr"))
    return Thresholds(ce, ccr, criteria, required, wall, frame)


def largest(values: xr.DataArray) -> tuple[float, str, float]:
    """The largest value, with its record and period. A failed run is never passed over."""
    values = values.transpose("record", "period_s")
    row, column = np.unravel_index(np.argmax(values.values), values.shape)  # NaN comes first
    value, record, period = values.values[row, column], values["record"][row], values["period_s"][column]
    if np.isnan(value):
        raise InputError(
            f"the run of {record.item()} at {period.item():g} s found no equilibrium, so the largest demand "
            f"is unknown. Leave out {option('substeps')}, or raise it.",
            f"{record.item()} の周期 {period.item():g} s で釣合いが得られず、最大の必要強度が分からない。"
            f"{option('substeps')} を省くか、大きくすること。",
        )
    return float(value), record.item(), period.item()

"""Derives the chart's lines CE and Ccr from records."""

from collections.abc import Mapping, Sequence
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
from simsys.models.oscillator import DampingKind, Floats, within
from simsys.units import G

LECTURE_PERIODS = tuple(hundredths / 100 for hundredths in range(10, 101, 2))  # s; assumed
CONFIDENCE = 0.9


class Criterion(Description):
    """Under records scaled to a PGA of `kg` times g (入力震度), ductility stays within `ductility`."""

    kg: Annotated[float, Field(gt=0, le=5, strict=True)]
    """The peak ground acceleration over g."""
    ductility: Annotated[float, Field(ge=0.01, le=1000, strict=True)]
    """The largest ductility that meets the criterion."""


Criteria = Annotated[tuple[Criterion, ...], Field(min_length=1, max_length=12)]


class Hysteresis(Description):
    """A rule with its parameters. Strength and ductility refer to the rule's reference corner."""

    rule: str
    """The name of the hysteresis rule."""
    parameters: dict[str, Number] = Field(default_factory=dict)
    """Those of the rule's parameters that differ from its defaults, such as alpha_y."""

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


class Structure(Hysteresis):
    """A type of structure as one oscillator."""

    criteria: Criteria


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

    def percentiles(
        self, percentiles: Sequence[float] = (16, 50, 84, 95), confidence: float = CONFIDENCE
    ) -> pd.DataFrame:
        """The lines that would cover a share of the records, each record at its worst period and criterion.

        Parameters
        ----------
        percentiles : list of float
            Above 0 and below 100.
        confidence : float
            Of the intervals, above 0 and below 1.

        Returns
        -------
        DataFrame
            By line and `percentile`: the `strength` of a lognormal distribution fitted to the records, its
            exact confidence interval from `low` to `high`, the records' own percentile as `counted`, and the
            `dispersion` of the logarithm. With one record only `counted` is known.
        """
        from scipy.special import nctdtrit, ndtri

        between = Text("values above 0 and below 100", "0 より大きく 100 未満の値")
        shares = within(percentiles, "percentiles", 1e-6, 100 - 1e-6, between).ravel() / 100
        within(confidence, "confidence", 1e-6, 1 - 1e-6, Text("a share such as 0.9", "0.9 のような割合"))
        tables, count = [], self.required.sizes["record"]
        for name, needs in self.needs.items():
            centre, dispersion = np.log(needs).mean(), np.log(needs).std(ddof=1) if count > 1 else np.nan
            # The error of the fitted percentile follows the noncentral t distribution.
            low, high = (
                nctdtrit(max(count - 1, 1), ndtri(shares) * count**0.5, 0.5 + tail) / count**0.5
                for tail in (-confidence / 2, confidence / 2)
            )
            scores = {"strength": ndtri(shares), "low": low, "high": high}
            fitted = {key: np.exp(centre + score * dispersion) for key, score in scores.items()}
            own = {"counted": np.quantile(needs, shares), "dispersion": dispersion}
            tables.append(pd.DataFrame({"name": name, "percentile": (100 * shares).round(9)} | fitted | own))
        return pd.concat(tables, ignore_index=True)

    @property
    def needs(self) -> dict[str, Floats]:
        """For CE and for Ccr, the line that each record would give alone."""
        strength = self.required["strength"].values
        return {name: strength[self.criteria["name"] == name].max(axis=(0, 2)) for name in ("CE", "Ccr")}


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
    """Derive the lines CE and Ccr of Aoyama's chart from records.

    They are the least strengths from which every stronger wall, and frame, meets all its criteria under all
    the records at all the periods.

    Parameters
    ----------
    records : str, Path, Record or a list of these
        Each is scaled to a peak acceleration of kG times g, for each kG of the criteria.
    periods : array_like
        Initial periods, in s.
    wall, frame : dict, optional
        A study file's keys that differ from the lecture's, as in
        `frame={"parameters": {"alpha_y": 0.25}, "criteria": [{"kg": 0.45, "ductility": 4}]}`.
    damping : float
        The fraction of critical damping: 0.05 is 5 %.
    damping_kind : {"constant", "tangent"}
        Whether the damping follows the tangent stiffness.
    substeps : int, optional
        Steps per record sample. By default they are chosen for accuracy.
    threads : int, optional
        By default one for each core. Results do not depend on it.

    Returns
    -------
    Thresholds
        `ce` and `ccr` are base shear coefficients. `criteria` has the strength that each criterion needs,
        `required` has it for each record and period, and `percentiles()` gives the lines over the records.

    References
    ----------
    青山博之 (Aoyama, H.). 鉄筋コンクリート建物の動的耐震設計の一方向, section 3.3.

    Examples
    --------
    >>> import simsys
    >>> lines = simsys.derive_thresholds()
    >>> print(f"{lines.ce:.2f} {lines.ccr:.2f}")
    1.01 0.44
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

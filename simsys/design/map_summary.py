"""What the runs of a design map come to: where the criteria are met, and what fails elsewhere."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
import pandas as pd
import xarray as xr

from simsys.design.classification import Case, case_of
from simsys.design.thresholds import Criterion, Frame, Wall

CsMeaning = Literal["cracking", "ultimate"]
_SAMPLE = ("record", "period_s")


@dataclass(frozen=True, eq=False)
class DesignMap:
    """The runs at each point (CB, CS), and their summaries. Cases are those of the published lines."""

    runs: xr.Dataset
    wall: Wall
    frame: Frame
    flexure_share: float
    cs_is: CsMeaning

    @property
    def criteria(self) -> list[tuple[str, Criterion]]:
        """Each with the name of its structure."""
        return [(name, each) for name in ("wall", "frame") for each in getattr(self, name).criteria]

    def _ductility(self, name: str, criterion: Criterion) -> np.ndarray:
        """Over record, period, CB and CS."""
        return self.runs[f"{name}_ductility"].values[:, :, self.runs["kg"].values.searchsorted(criterion.kg)]

    @cached_property
    def meets(self) -> xr.DataArray:
        """Whether both springs meet all their criteria, over `record`, `period_s`, `cb` and `cs`."""
        met = np.all([self._ductility(name, each) <= each.ductility for name, each in self.criteria], axis=0)
        return xr.DataArray(
            met, {dim: self.runs[dim].variable for dim in (*_SAMPLE, "cb", "cs")}, name="meets"
        )

    @cached_property
    def share_meeting(self) -> xr.DataArray:
        """The share of the records and periods that meet the criteria, over `cb` and `cs`."""
        return self.meets.mean(_SAMPLE).rename("share_meeting")

    @cached_property
    def share_by_period(self) -> xr.DataArray:
        """The share of the records that meet the criteria, over `period_s`, `cb` and `cs`."""
        return self.meets.mean("record").rename("share_meeting")

    @cached_property
    def demands(self) -> pd.DataFrame:
        """The largest ductility of each spring over the records and periods, for each point and kG."""
        largest = self.runs[["frame_ductility", "wall_ductility"]].max(_SAMPLE, skipna=False)
        return largest.to_dataframe(["cb", "cs", "kg"]).reset_index()

    @cached_property
    def map(self) -> pd.DataFrame:
        """A row for each point. What `governs` has the largest `ratio` of ductility to limit."""
        rows = self.share_meeting.to_dataframe().reset_index()
        rows.insert(2, "case", list(map(case_of, rows["cb"], rows["cs"])))
        ratios = np.array(
            [
                self._ductility(name, each).max(axis=(0, 1)).ravel() / each.ductility
                for name, each in self.criteria
            ]
        )
        governing = [self.criteria[index] for index in ratios.argmax(axis=0)]
        return rows.assign(
            governs=[name for name, _ in governing],
            kg=[each.kg for _, each in governing],
            ductility_limit=[each.ductility for _, each in governing],
            ratio=ratios.max(axis=0),
        )

    @cached_property
    def other_reading(self) -> pd.DataFrame:
        """As `map`, for the same buildings placed by their other shear strength: the ultimate one if
        `cs_is` "cracking", and the reverse. Those that then lie above the grid are left out.
        """
        ratio = self.wall.cracking_ratio
        rows = self.map.assign(
            cs=(self.map["cs"] * (1 / ratio if self.cs_is == "cracking" else ratio)).round(12)
        )
        rows = rows.assign(case=list(map(case_of, rows["cb"], rows["cs"])))
        on_grid = rows["cs"] <= self.map["cs"].max()
        return rows[on_grid].reset_index(drop=True) if on_grid.any() else rows

    @property
    def readings(self) -> dict[str, pd.DataFrame]:
        """`map` and `other_reading`, by what their CS is."""
        other = "ultimate" if self.cs_is == "cracking" else "cracking"
        return {self.cs_is: self.map, other: self.other_reading}

    @cached_property
    def regions(self) -> pd.DataFrame:
        """A row for each reading of CS and each case: its points, those that meet the criteria in every run,
        and the mean and the least share, with the place of the least.
        """
        rows = []
        for reading, points in self.readings.items():
            for case in get_args(Case):
                if len(own := points[points["case"] == case]):
                    worst = own.sort_values(["share_meeting", "ratio"], ascending=[True, False]).iloc[0]
                    rows.append(
                        {
                            "cs_is": reading,
                            "case": case,
                            "points": len(own),
                            "always_meeting": int((own["share_meeting"] == 1).sum()),
                            "mean_share": own["share_meeting"].mean(),
                            "least_share": worst["share_meeting"],
                            **worst[["cb", "cs", "governs"]],
                        }
                    )
        return pd.DataFrame(rows)

    @cached_property
    def lines(self) -> pd.DataFrame:
        """For each reading of CS, `ce`: at the grid's largest CB, the least CS from which on the criteria
        are always met. Likewise `ccr`, the least CB at the largest CS. NaN if there is none.
        """

        def least(points: pd.DataFrame, along: str, across: str) -> float:
            edge = points[points[across] == points[across].max()]
            failing = edge.loc[edge["share_meeting"] < 1, along]
            return float(edge.loc[edge[along] > (failing.max() if len(failing) else 0), along].min())

        rows = [
            {"cs_is": reading, "ce": least(points, "cs", "cb"), "ccr": least(points, "cb", "cs")}
            for reading, points in self.readings.items()
        ]
        return pd.DataFrame(rows)

"""The peaks that a reviewer reads, in the units of a design report. A new quantity is one more entry."""

from dataclasses import dataclass

import numpy as np

from simsys.design.assessment.verdicts import Case
from simsys.language import Text
from simsys.models.structure import Floats
from simsys.report.output.cells import Fixed, OneIn


@dataclass(frozen=True)
class Quantity:
    name: str  # its variable in the peaks
    title: Text
    unit: str = ""
    factor: float = 1.0  # to that unit
    decimals: int = 0
    by_waves_on_page: bool = False  # the workbook has every quantity by waves

    def applies(self, case: Case) -> bool:
        return self.name in case.peaks and bool(np.nan_to_num(case.peaks[self.name].values).any())

    def values(self, case: Case) -> Floats:
        """By record and storey."""
        own = case.drift_angles if self.name == "drift_angle" else case.peaks[self.name].values
        return abs(own) * self.factor

    def limits(self, case: Case) -> Floats | None:
        criteria = case.level.criteria
        return {"drift_angle": criteria.drift_angles, "ductility": criteria.ductilities}.get(self.name)

    def heading(self, case: Case) -> Text:
        if self.name == "drift_angle" and case.twists:
            return Text("Edge drift angle", "端部の層間変形角")
        return self.title + (f" ({self.unit})" if self.unit else "")

    def format(self, case: Case) -> Fixed | OneIn:
        """With more decimals for a small building, whose largest value would have under three digits."""
        limits = self.limits(case)
        distinct = [] if limits is None else np.unique(limits[np.isfinite(limits)]).tolist()
        if self.name == "drift_angle":
            return OneIn(distinct)
        largest = np.nanmax(self.values(case), initial=1e-9) * 10**self.decimals
        more = int(largest < 100) + int(largest < 10) if self.unit else 0
        return Fixed(min(self.decimals + more, 2) if more else self.decimals, distinct)


QUANTITIES = (
    Quantity("drift_angle", Text("Drift angle", "層間変形角"), by_waves_on_page=True),
    Quantity("ductility", Text("Ductility", "塑性率"), decimals=2, by_waves_on_page=True),
    Quantity("drift_m", Text("Drift", "層間変位"), "mm", 1000, 1, by_waves_on_page=True),
    Quantity("shear_kN", Text("Shear", "層せん断力"), "kN", by_waves_on_page=True),
    Quantity("shear_coefficient", Text("Shear coefficient", "層せん断力係数"), decimals=3),
    Quantity("overturning_kNm", Text("Overturning", "転倒モーメント"), "kN·m"),
    Quantity("displacement_m", Text("Displacement", "変位"), "mm", 1000, 1),
    Quantity("acceleration_m_s2", Text("Acceleration", "絶対加速度"), "cm/s²", 100),
    Quantity("residual_drift_m", Text("Residual drift", "残留層間変位"), "mm", 1000, 1),
    Quantity("damper_force_kN", Text("Damper force", "ダンパー力"), "kN"),
    Quantity("total_shear_kN", Text("Shear with dampers", "ダンパーを含むせん断力"), "kN"),
)

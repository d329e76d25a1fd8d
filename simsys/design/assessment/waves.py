"""What a reviewer asks of each wave: its level, its peaks, how it was scaled, and its spectrum."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ground_motions import Record, history, listed, measures
from ground_motions.design_spectrum import design_spectrum
from ground_motions.spectra import response_spectrum
from simsys.building.building import Site
from simsys.models.structure import Floats

LEVEL_1_PGV_M_S = 0.25
RARE_SHARE = 0.2  # of the very rare spectrum
SPECTRUM_PERIODS_S = np.geomspace(0.05, 10.0, 70)

PgvMethod = Literal["integration", "pendulum", "stated"]
LevelBasis = Literal["stated", "pgv", "spectrum", "default"]

# A record's history travels with it through files and arguments, so it is what says how it was scaled.
_SCALINGS = history.SCALED_TO_PGV, history.SCALED_TO_PGA, history.SCALED_TO_SA, history.SCALED
_METHODS: dict[str, PgvMethod] = {
    history.BY_INTEGRATION(): "integration",
    history.BY_PENDULUM(): "pendulum",
    history.AS_STATED(): "stated",
}
_ROUNDING = 1 + 1e-5  # a history has six digits


class Target(NamedTuple):
    """A code spectrum (告示スペクトル)."""

    share: float  # of the very rare one
    soil: int | None  # None at engineering bedrock
    zone: float

    def acceleration(self, periods: Floats) -> Floats:
        return self.share * design_spectrum(periods, "very-rare", soil=self.soil, zone=self.zone)


@dataclass(frozen=True)
class Wave:
    """A record as the input of a design."""

    record: Record
    factor: float  # on the record as it was read or made
    scaled_pgv: float | None  # m/s, if it was scaled to a PGV
    pgv_method: PgvMethod
    target: Target | None  # if it was fitted to one

    @staticmethod
    def of(record: Record) -> "Wave":
        factor, pgv, target = 1.0, None, None
        stated = listed.stated_pgv(record)
        method: PgvMethod = "pendulum" if stated == "pendulum" else "integration"
        method = "stated" if isinstance(stated, float) else method
        for step in map(str, record.processing):
            if fitted := history.FITTED.blanks(step) or history.FITTED_ON_SOIL.blanks(step):
                soil, zone = int(fitted["soil"]) if "soil" in fitted else None, float(fitted["zone"])
                factor, pgv = 1.0, None
                target = Target(RARE_SHARE if fitted["step"] == "rare" else 1.0, soil, zone)
            elif scaled := next(filter(None, (wording.blanks(step) for wording in _SCALINGS)), None):
                size = abs(own := float(scaled["factor"]))
                factor, pgv = factor * own, pgv and pgv * size
                target = target and target._replace(share=target.share * size)
                if history.SCALED_TO_PGV.blanks(step):
                    pgv, method = float(scaled["target"]), _METHODS.get(scaled["step"], "integration")
        return Wave(record, factor, pgv, method, target)

    @property
    def level_basis(self) -> LevelBasis:
        if self.record.level:
            return "stated"
        return "pgv" if self.scaled_pgv else "spectrum" if self.target else "default"

    @property
    def level(self) -> int:
        """As stated. Else 1 if it is scaled to 25 cm/s or less, or fits the rare spectrum; otherwise 2."""
        if self.record.level:
            return self.record.level
        if self.scaled_pgv:
            return 1 if self.scaled_pgv <= LEVEL_1_PGV_M_S * _ROUNDING else 2
        return 1 if self.target and self.target.share <= RARE_SHARE * _ROUNDING else 2

    @property
    def pgv(self) -> float:
        """In m/s, found by `pgv_method`."""
        if self.scaled_pgv:
            return self.scaled_pgv
        if isinstance(stated := listed.stated_pgv(self.record), float):
            return stated
        return measures.pgv(self.record, "pendulum" if self.pgv_method == "pendulum" else "integration")

    def spectrum(self) -> Floats:
        """The absolute acceleration at 5 % and `SPECTRUM_PERIODS_S`, in m/s2."""
        return response_spectrum(self.record, SPECTRUM_PERIODS_S).sa


def targets(waves: list[Wave], level: int, site: Site) -> list[Target]:
    """Those that the waves were fitted to, or else the code's spectrum of the level at the site."""
    fitted = {wave.target._replace(share=round(wave.target.share, 4)): None for wave in waves if wave.target}
    return list(fitted) or [
        Target(RARE_SHARE if level == 1 else 1.0, site.soil_class, site.zone_factor or 1.0)
    ]

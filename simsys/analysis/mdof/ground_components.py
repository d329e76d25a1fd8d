"""Components of ground motion that act together with each record of a suite."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ground_motions import Record, select
from ground_motions.sensors import at_right_angles, delays, known_apart, partners, share_sensor
from simsys.analysis.mdof.model_results import words
from simsys.analysis.suite import Records, gather
from simsys.errors import InputError, warn
from simsys.language import Text
from simsys.models.structure import Floats


@dataclass(frozen=True)
class Companions:
    """For each record, in the suite's order: one at right angles to it, and one that twists."""

    across: Sequence[Record] = ()
    torsional: Sequence[Record] = ()

    @classmethod
    def of(cls, across: Records | None, torsional: Records | None) -> Self:
        return cls(*(() if each is None else gather(each) for each in (across, torsional)))

    @property
    def components(self) -> int:
        return 3 if self.torsional else 2 if self.across else 1

    def _given(self) -> dict[str, Sequence[Record]]:
        return {name: records for name, records in vars(self).items() if records}

    def paired_with(self, suite: Sequence[Record], component: str | None = None) -> Self:
        """One of each for every record: across it its sensor's other component, or else by their order."""

        def in_order(records: Sequence[Record], what: Text) -> list[Record]:
            chosen = select(records, component) if records else []
            if records and len(chosen) != len(suite):
                raise InputError(
                    f"the suite has {len(suite)} record(s), but {len(chosen)} {what}. "
                    "Give one for each record, in the same order.",
                    f"地震動は {len(suite)} 波であるが、{what.ja}は {len(chosen)} 波である。同じ順に 1 "
                    "波ずつ与えること。",
                )
            return chosen

        across = partners(suite, self.across) or in_order(self.across, Text("across", "直交方向の入力"))
        for record, other in zip(suite, across, strict=False):
            if known_apart(record, other) or (
                share_sensor(record, other) and not at_right_angles(record, other)
            ):
                warn(
                    f"{other.label} acts across {record.label}, but they are not one sensor's pair at "
                    "right angles. "
                    "Check their order.",
                    f"{record.label} の直交方向に {other.label} を入力するが、同じセンサーの直交 2 "
                    "成分ではない。順序を確かめること。",
                )
        return type(self)(across, in_order(self.torsional, Text("torsional", "ねじれ入力")))

    def grounds(self, suite: Sequence[Record]) -> list[tuple[Floats, float]]:
        """Accelerations by sample and component, and their step.

        They run at the finest of their steps. Components of one sensor keep their start times, and others
        start together. Before and after its own record, a component is at rest.
        """
        grounds = []
        for place, record in enumerate(suite):
            parts = {0: record} | {
                n: each[place] for n, each in ((1, self.across), (2, self.torsional)) if each
            }
            dt = min(each.dt for each in parts.values())
            starts = dict(zip(parts, delays(list(parts.values())), strict=True))
            samples = max(round((starts[n] + each.duration) / dt) + 1 for n, each in parts.items())
            ground = np.zeros((samples, self.components))
            for column, each in parts.items():
                at = np.round(np.arange(samples) * (dt / each.dt) - starts[column] / each.dt, 9)
                ground[:, column] = np.interp(at, np.arange(each.samples), each.acceleration, 0.0, 0.0)
            grounds.append((ground, dt))
        return grounds

    def coordinates(self) -> dict[str, Any]:
        """Their provenance, beside that of the records."""
        found: dict[str, Any] = {}
        for name, records in self._given().items():
            found[f"record_{name}"] = "record", words([record.label for record in records])
            found[f"record_{name}_checksum"] = "record", words([record.checksum for record in records])
        return found

"""Components of ground motion that act together with each record of a suite."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ground_motions import Record
from simsys.analysis.mdof.model_results import words
from simsys.analysis.suite import Records, as_suite
from simsys.errors import InputError
from simsys.models.structure import Floats


@dataclass(frozen=True)
class Companions:
    """For each record, in the suite's order: one at right angles to it, and one that twists."""

    across: Sequence[Record] = ()
    torsional: Sequence[Record] = ()

    @classmethod
    def of(cls, across: Records | None, torsional: Records | None) -> Self:
        return cls(*(() if each is None else as_suite(each) for each in (across, torsional)))

    @property
    def components(self) -> int:
        return 3 if self.torsional else 2 if self.across else 1

    def _given(self) -> dict[str, Sequence[Record]]:
        return {name: records for name, records in vars(self).items() if records}

    def _require_one_each(self, suite: Sequence[Record]) -> None:
        for name, records in self._given().items():
            if len(records) != len(suite):
                raise InputError(
                    f"the suite has {len(suite)} record(s), but {len(records)} {name}. "
                    "Give one for each record, in the same order."
                )

    def grounds(self, suite: Sequence[Record]) -> list[tuple[Floats, float]]:
        """Accelerations by sample and component, and their step.

        All start together, at the finest of their steps. One that ends early is followed by rest.
        """
        self._require_one_each(suite)
        grounds = []
        for place, record in enumerate(suite):
            parts = {0: record} | {
                n: each[place] for n, each in ((1, self.across), (2, self.torsional)) if each
            }
            dt = min(each.dt for each in parts.values())
            samples = max(round((each.samples - 1) * each.dt / dt) + 1 for each in parts.values())
            ground = np.zeros((samples, self.components))
            for column, each in parts.items():
                at = np.round(np.arange(samples) * (dt / each.dt), 9)
                ground[:, column] = np.interp(at, np.arange(each.samples), each.acceleration, right=0.0)
            grounds.append((ground, dt))
        return grounds

    def coordinates(self) -> dict[str, Any]:
        """Their provenance, beside that of the records."""
        found: dict[str, Any] = {}
        for name, records in self._given().items():
            found[f"record_{name}"] = "record", words([record.label for record in records])
            found[f"record_{name}_checksum"] = "record", words([record.checksum for record in records])
        return found

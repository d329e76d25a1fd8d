"""A condition, and the row that results from applying it to a building, storey or member."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from simsys.checks.missing import Value, lacking
from simsys.formulas.tolerance import at_most
from simsys.language import Text
from simsys.members.column_beam import Placed

Verdict = Literal["pass", "fail", "incomplete", "warning", "not-applicable", "engineer"]


def routes_text(clause: str) -> Text:
    return Text(f"Izumi {clause}", f"和泉 {clause}")


def checklist(clause: str) -> Text:
    return Text(f"checklist {clause}", f"チェック項目 {clause}")


def order(article: str) -> Text:
    """Of the Building Standard Law's Enforcement Order."""
    return Text(f"Order art. {article}", f"施行令 {article}")


def join(texts: Iterable[Text | None]) -> Text | None:
    """The sentences as one note, each once."""
    parts = [text for text in dict.fromkeys(texts) if text]
    return Text(" ".join(part.en for part in parts), "".join(part.ja for part in parts)) if parts else None


@dataclass(frozen=True)
class Condition:
    """It holds if demand <= capacity. Against a lower limit, the limit is the demand."""

    key: str
    title: Text
    clause: Text
    routes: Sequence[str]
    formula: str = ""
    unit: str = ""
    binding: bool = True  # a recommendation that is not met gives `warning`, and fails no route
    detailing: bool = False  # commonly met exactly, so never named as governing a route that passes

    def row(self, verdict: Verdict, where: int | Placed | None = None, note: Text | None = None) -> "Row":
        if isinstance(where, Placed):
            return Row(self, verdict, where.storey, where.label, note=note)
        return Row(self, verdict, where, note=note)

    def lacks(self, missing: Sequence[str], where: int | Placed | None = None) -> "Row":
        return replace(self.row("incomplete", where), missing=tuple(missing))

    def compare(
        self,
        demand: float | Value,
        capacity: float | Value,
        values: str = "",
        where: int | Placed | None = None,
        note: Text | None = None,
    ) -> "Row":
        """`values` is the formula with its numbers put in."""
        low, high = (each if isinstance(each, Value) else Value(float(each)) for each in (demand, capacity))
        storey, member = (where.storey, where.label) if isinstance(where, Placed) else (where, None)
        if low.missing or high.missing:
            return Row(
                self, "incomplete", storey, member, low.number, high.number, missing=lacking(low, high)
            )
        verdict: Verdict = (
            "pass" if at_most(low.number, high.number) else "fail" if self.binding else "warning"
        )
        values = values or f"{low.number:.4g} ≤ {high.number:.4g}"
        return Row(self, verdict, storey, member, low.number, high.number, values, note=note)


@dataclass(frozen=True)
class Row:
    condition: Condition
    verdict: Verdict
    storey: int | None = None
    member: str | None = None
    demand: float = math.nan
    capacity: float = math.nan
    values: str | None = None
    missing: tuple[str, ...] = ()
    note: Text | None = None

    @property
    def ratio(self) -> float:
        """Demand over capacity; NaN where there is none to divide by."""
        return self.demand / self.capacity if self.capacity else math.nan

    @property
    def severity(self) -> tuple[bool, float]:
        """Orders rows from the most comfortable to the worst."""
        unmet = self.verdict in ("fail", "warning")
        return unmet, (math.inf if unmet else 0.0) if math.isnan(self.ratio) else round(self.ratio, 9)


def worst(rows: Iterable[Row]) -> Row:
    return max(rows, key=lambda row: row.severity)


def worst_by_place(rows: Iterable[Row]) -> list[Row]:
    """One for each condition and member, in the order in which they first come."""
    alike: dict[tuple[str, int | None, str | None], list[Row]] = {}
    for row in rows:
        alike.setdefault((row.condition.key, row.storey, row.member), []).append(row)
    return [worst(each) for each in alike.values()]

"""Short-term allowable bending under the design shears (routes text 3.3; Order art. 82)."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from simsys.checks.conditions.rows import Condition, Row, routes_text
from simsys.checks.direction import LoadDirection
from simsys.checks.missing import lacking
from simsys.formulas import routes
from simsys.language import Text
from simsys.members.column_beam import Forces, Placed, PlacedBeam, PlacedColumn
from simsys.members.wall import PlacedWall

_MEGA = 1e6

BENDING = Condition(
    "allowable-bending",
    Text("Allowable bending", "短期許容曲げモーメント"),
    routes_text("3.3"),
    routes.ROUTES,
    "ML + ME ≤ MA",
    "kNm",
)
ESTIMATED_BENDING = replace(
    BENDING,
    key="estimated-bending",
    title=Text("Allowable bending with an estimated ML", "ML を略算した短期許容曲げモーメント"),
    formula="Q0 l0/6 + ME ≤ MA",
    binding=False,
)
_NO_LONG_TERM = Text(
    "The long-term moment is not given, and is left out.", "長期曲げモーメントは入力がなく、含まない。"
)
_RELIEVED = Text(
    "At the sagging end, relieved by Q0 l0/6, as the long-term moment is not given.",
    "下端引張の端部。長期曲げモーメントは入力がないため Q0 l0/6 として差し引いた。",
)
_GIVE_IT = Text(
    "Give beam.long_term_moment_kNm to settle it.", "beam.long_term_moment_kNm を指定して確かめること。"
)


class _Bending(NamedTuple):
    """At one end in one sense, in N mm."""

    long_term: float
    seismic: float
    allowed: float

    @property
    def usage(self) -> float:
        return (self.long_term + self.seismic) / max(self.allowed, 1.0)

    def row(self, condition: Condition, placed: Placed, note: Text | None) -> Row:
        long_term, seismic, allowed = (each / _MEGA for each in self)
        values = f"{long_term:.1f} + {seismic:.1f} ≤ {allowed:.1f}"
        return condition.compare(long_term + seismic, allowed, values, placed, note)


def stated_moment(placed: Placed) -> float | None:
    """The long-term moment in N mm, where it is given."""
    key = "long_term_moment_kNm" if placed.kind == "beam" else f"long_term_moment_{placed.axis}_kNm"
    moment = getattr(placed.member, key, None)
    return None if moment is None else moment * _MEGA


def _beam_rows(beam: PlacedBeam, seismic: float) -> Iterator[Row]:
    """Long-term load adds to the hogging end and relieves the sagging one."""
    known, estimate = stated_moment(beam), beam.gravity_shear * beam.clear / 6
    hogging = _Bending(known or 0.0, seismic, beam.allowable_moment(-1))
    sagging = _Bending(-(estimate if known is None else known), seismic, beam.allowable_moment(1))
    if sagging.usage > hogging.usage:
        yield sagging.row(BENDING, beam, _RELIEVED if known is None else None)
    else:
        yield hogging.row(BENDING, beam, _NO_LONG_TERM if known is None else None)
    if known is None and hogging.usage <= 1 < (likely := hogging._replace(long_term=estimate)).usage:
        yield likely.row(ESTIMATED_BENDING, beam, _GIVE_IT)


def _bearer_row(placed: PlacedColumn | PlacedWall, seismic: list[Forces]) -> Row:
    known = stated_moment(placed)
    ends = (
        _Bending(
            known or 0.0,
            abs(moment),
            placed.allowable_moment(
                sense * side * (1 if moment > 0 else -1), placed.long_term_axial + sense * each.axial
            ),
        )
        for each in seismic
        for sense in (1, -1)
        for moment, side in zip(each.moments, (1, -1), strict=True)
    )
    note = _NO_LONG_TERM if known is None and placed.kind == "column" else None
    return max(ends, key=lambda end: end.usage).row(BENDING, placed, note)


def bending_rows(along: LoadDirection) -> Iterator[Row]:
    if missing := (*along.analysis.missing, *lacking(*along.whole.design_shears)):
        yield BENDING.lacks(missing)
        return
    for beam in along.layout.beams:
        if seismic := along.design_forces[beam]:
            yield from _beam_rows(beam, max(abs(moment) for each in seismic for moment in each.moments))
    for column in along.layout.columns:
        yield _bearer_row(column, along.design_forces[column])
    for wall in along.layout.walls:
        yield _bearer_row(wall, along.design_forces[wall])

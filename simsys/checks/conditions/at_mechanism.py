"""Conditions of route 3 and the checklist on members at the collapse mechanism."""

from collections.abc import Iterator
from dataclasses import replace

from simsys.checks.conditions.rows import Condition, Row, checklist, join, routes_text, worst
from simsys.checks.direction import LoadDirection
from simsys.formulas import stiffness, strength
from simsys.formulas.tolerance import at_least, at_most
from simsys.language import Text
from simsys.members.assessment import MemberAssessment
from simsys.members.column_beam import ColumnOrBeam, Placed, PlacedColumn
from simsys.members.wall import PlacedWall
from simsys.modelling.from_members import wall_beta_at_mechanism
from simsys.units import KILO

_ROUTE = ("3",)
SHEAR_MARGIN = Condition(
    "shear-margin",
    Text("Shear margin", "せん断余裕度"),
    routes_text("7.2(1)③ハ"),
    _ROUTE,
    "Q0 + n QM ≤ Qsu",
    "kN",
)
GUARANTEE = Condition(
    "mechanism-guarantee",
    Text("Mechanism guarantee", "機構保証設計"),
    checklist("1-8"),
    _ROUTE,
    "Q0 + m QM,upper ≤ Qsu",
    "kN",
)
AXIAL_RANGE = Condition(
    "axial-range",
    Text("Axial force within the formulas' range", "軸力の適用範囲"),
    checklist("1-6-2(1)(b), 1-6-3(1)(b)"),
    _ROUTE,
    "N ≤ b D Fc + ag σy",
    "kN",
    detailing=True,
)
WALL_AXIAL_RANGE = replace(AXIAL_RANGE, formula="N ≤ 0.4 Fc A")
AXIAL_TENSION = replace(
    AXIAL_RANGE, key="axial-tension", title=Text("Column tension", "柱の引張軸力"), formula="T ≤ ag σy"
)
LEAST_BETA = Condition(
    "wall-beta",
    Text("Wall's β", "耐震壁のせん断剛性低下率"),
    checklist("1-7-2(b)"),
    _ROUTE,
    "0.1 ≤ β",
    detailing=True,
)
PLAUSIBLE_BETA = Condition(
    "wall-beta-plausibility",
    Text("Wall's β against τ/Fc", "β と τ/Fc の整合"),
    checklist("1-7-2(d), 2-3(c)"),
    _ROUTE,
    "β(τ/Fc) ≤ β(QM)",
    binding=False,
)


def _advice(key: str, title: Text, clause: str, formula: str, unit: str = "") -> Condition:
    return Condition(key, title, routes_text(clause), _ROUTE, formula, unit, binding=False)


TENSION_BARS = _advice(
    "tension-bars", Text("Tension bars", "引張鉄筋比"), "7.3(3)a", "pt ≤ 1.0 % if 1.5 ≤ M/(QD) ≤ 3", "%"
)
AXIAL_STRESS = _advice("axial-stress", Text("Column axial stress", "柱の軸応力度"), "7.3(3)a", "σ0/Fc ≤ 0.4")
SHORT_MEMBER = _advice("short-member", Text("Short member", "短柱・短スパン梁"), "7.3(3)a", "1 < M/(QD)")
STOREY_MECHANISM = _advice("storey-mechanism", Text("Storey mechanism", "層崩壊"), "7.2(1)①", "")
WALL_STRESS = _advice(
    "wall-shear-stress", Text("Wall shear stress", "耐力壁のせん断応力度"), "7.3(3)c", "τu/Fc ≤ 0.2"
)

_ACCEPTED = Text(
    "Accepted as a brittle member: it has rank D, and Qu ends if it fails in shear.",
    "脆性部材として扱う（種別 D、せん断破壊すれば Qu はその時点まで）。",
)
_REMEDY = Text(
    "It has rank D. Strengthen it, or state shear_failure_accepted.",
    "種別は D となる。補強するか、shear_failure_accepted を指定する。",
)
_ONE_STOREY = Text(
    "All its columns hinge at both ends. The law allows it, but the drift gathers in this storey.",
    "全ての柱の両端にヒンジが生じる。法令上は認められるが、変形がこの層に集中する。",
)
_BELOW_TABLE = Text("τ/Fc is below 0.10, where the table starts.", "τ/Fc が表の下限 0.10 を下回る。")
_TOO_SOFT = Text(
    "β is lower than tests show at this stress, so the wall's spring may be too soft. Try a larger beta.",
    "この応力度での実験値より β が小さく、壁のばねが柔らかすぎるおそれがある。beta を大きくして再検討する。",
)


def mechanism_rows(along: LoadDirection) -> Iterator[Row]:
    analysis = along.analysis
    if analysis.missing:
        yield from (condition.lacks(analysis.missing) for condition in (SHEAR_MARGIN, GUARANTEE))
        return
    if not all([each.is_settled for each in analysis.states] + [e.is_settled for e in analysis.guarantees]):
        yield SHEAR_MARGIN.lacks(["axial_kN under which the frame reaches a mechanism"])
    members = {each: analysis.assessments(each) for each in along.layout.members if along.is_in_storeys(each)}
    for placed, states in members.items():
        yield _margin(placed, max(states, key=lambda found: found.shear_usage))
    yield from _guarantee_rows(along)
    for placed, states in members.items():
        if isinstance(placed, PlacedColumn | PlacedWall):
            yield from _axial_range(placed, [found.forces.axial for found in states])
        if isinstance(placed, PlacedWall):
            yield LEAST_BETA.compare(stiffness.LEAST_BETA, placed.beta, where=placed)
            yield worst(plausible_beta_row(placed, found) for found in states)
            yield wall_stress_row(placed, states)
        if isinstance(placed, ColumnOrBeam):
            yield from ductility_advice(placed, states)
    yield from _storey_mechanisms(along)


def _storey_mechanisms(along: LoadDirection) -> Iterator[Row]:
    """Nodal distribution gives every storey a mechanism of its own, and so cannot tell which forms."""
    if not along.analysis.is_on_frame or len(along.whole.numbers) == 1:
        return
    for number in along.whole.numbers:
        bearers = [each for each in (*along.layout.columns, *along.layout.walls) if each.storey == number]
        if any(
            all(all(s.found[each].forces.hinges) for each in bearers) for s in along.analysis.plain_states
        ):
            yield STOREY_MECHANISM.row("warning", number, _ONE_STOREY)


def _axial_range(placed: PlacedColumn | PlacedWall, forces: list[float]) -> Iterator[Row]:
    """Up to where the flexural formula of a column or wall ends."""
    if isinstance(placed, PlacedWall):
        condition, limit = WALL_AXIAL_RANGE, strength.GREATEST_AXIAL_RATIO * placed.material.fc * placed.area
    else:
        condition, (least, limit) = AXIAL_RANGE, placed.axial_range()
        if (tension := -min(forces) / KILO) > 0:
            yield AXIAL_TENSION.compare(
                tension, -least / KILO, f"{tension:.0f} ≤ {-least / KILO:.0f}", placed
            )
    axial = max(forces) / KILO
    yield condition.compare(axial, limit / KILO, f"{axial:.0f} ≤ {limit / KILO:.0f}", placed)


def _shear_row(
    condition: Condition, placed: Placed, factor: float, seismic: float, found: MemberAssessment
) -> Row:
    simple, seismic, strength = placed.gravity_shear / KILO, seismic / KILO, found.shear_strength / KILO
    values = f"{simple:.1f} + {factor:g} × {seismic:.1f} ≤ {strength:.1f}"
    return condition.compare(simple + factor * seismic, strength, values, placed, join(found.notes))


def _margin(placed: Placed, found: MemberAssessment) -> Row:
    row = _shear_row(SHEAR_MARGIN, placed, found.margin, found.flexural_shear, found)
    if row.verdict == "pass":
        return row
    if placed.member.shear_failure_accepted:
        return replace(row, verdict="warning", note=join([_ACCEPTED, row.note]))
    return replace(row, note=join([_REMEDY, row.note]))


def _guarantee_rows(along: LoadDirection) -> Iterator[Row]:
    """For the members that are meant to be ductile."""
    analysis, margin = along.analysis, along.settings.guarantee_margin
    if not analysis.guarantees:
        yield GUARANTEE.lacks(along.layout.missing_upper_bounds)
        return
    senses = list(zip(analysis.guarantees, analysis.full_states, strict=True))
    for placed in filter(along.is_in_storeys, along.layout.members):
        if not (
            placed.member.shear_failure_accepted and any(e.brittle for e in analysis.assessments(placed))
        ):
            yield worst(
                _shear_row(GUARANTEE, placed, margin, upper.forces[placed].shear, state.found[placed])
                for upper, state in senses
            )


def plausible_beta_row(wall: PlacedWall, found: MemberAssessment) -> Row:
    """Checklist 1-7-2(d), with what the equations of 1-7-2(a) give beside it."""
    beta = wall_beta_at_mechanism(wall, found)
    by_strain = _beta_by_strain(found.strength / (beta * wall.shear_rigidity))
    if not at_least(found.shear_ratio, stiffness.BETA_TABLE_RATIOS[0]):
        return PLAUSIBLE_BETA.row("not-applicable", wall, join([_BELOW_TABLE, by_strain]))
    expected = stiffness.plausible_beta(found.shear_ratio, found.span_ratio)
    values = f"β({found.shear_ratio:.3f}) = {expected:.2f} ≤ {beta:.2f}"
    row = PLAUSIBLE_BETA.compare(expected, beta, values, wall)
    return replace(row, note=join([None if row.verdict == "pass" else _TOO_SOFT, by_strain]))


def _beta_by_strain(strain: float) -> Text | None:
    pairs = zip("①②", stiffness.wall_beta_at_strain(strain), strict=True)
    if not (betas := ", ".join(f"{beta:.2f} {name}" for name, beta in pairs if beta)):
        return None
    return Text(
        f"At its shear strain of 1/{1 / strain:.0f}, 1-7-2(a) gives β = {betas}.",
        f"せん断変形角 1/{1 / strain:.0f} での 1-7-2(a) の値は β = {betas}。",
    )


def wall_stress_row(wall: PlacedWall, senses: list[MemberAssessment]) -> Row:
    """Routes text 7.3(3)c."""
    return WALL_STRESS.compare(max(each.shear_ratio for each in senses), 0.2, where=wall)


def ductility_advice(member: ColumnOrBeam, senses: list[MemberAssessment]) -> Iterator[Row]:
    """Routes text 7.3(3)a."""
    span = min(each.span_ratio for each in senses) * member.effective_depth / member.depth
    if at_most(span, 1):
        yield replace(SHORT_MEMBER.compare(1, span, f"1 < {span:.2f}", member), verdict="warning")
    if at_least(span, 1.5) and at_most(span, 3):
        yield TENSION_BARS.compare(member.pt_percent, 1.0, where=member)
    if isinstance(member, PlacedColumn):
        yield AXIAL_STRESS.compare(
            member.axial_ratio(max(each.forces.axial for each in senses)), 0.4, where=member
        )

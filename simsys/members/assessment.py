"""What a mechanism means for each member: its strengths, failure mode and rank. In N and mm."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from simsys.formulas import ranks_ds, stiffness, strength
from simsys.formulas.allowable import LEAST_HOOP_RATIO, shear_margin
from simsys.formulas.tolerance import at_least, at_most
from simsys.language import Text
from simsys.members.column_beam import ColumnOrBeam, Forces, Placed, PlacedBeam, PlacedColumn
from simsys.members.grid import Layout
from simsys.members.nodal_distribution import Mechanism, shear_spans
from simsys.members.wall import PlacedWall


@dataclass(frozen=True)
class MemberAssessment:
    """One member under load in one sense."""

    forces: Forces
    moments: tuple[float, float]  # Mu at its ends
    flexural_shear: float  # QM, as if the member could not fail in shear
    shear_strength: float  # Qsu
    span_ratio: float  # M/(Qd), or M/(QD) of a wall, before it is held to the formula's range
    margin: float  # the factor on QM in `required_shear`
    required_shear: float  # Q0 + margin QM
    fails_in_shear: bool  # before the mechanism forms
    shear_ratio: float  # tau_u/Fc
    own_rank: str
    rank: str  # a column's after the correction for the hinges around it
    notes: tuple[Text, ...]  # where a formula was used outside its range

    @property
    def strength(self) -> float:
        """The share of the storey's capacity that a column or wall bears."""
        return min(self.forces.shear, self.shear_strength)

    @property
    def shear_usage(self) -> float:
        return self.required_shear / max(self.shear_strength, 1.0)

    @property
    def brittle(self) -> bool:
        """Checklist 2-2(a): a member without the margin in shear counts as failing in shear."""
        return not at_least(self.shear_strength, self.required_shear)


def _assess(
    placed: ColumnOrBeam | PlacedWall,
    forces: Forces,
    moments: tuple[float, float],
    shear_strength: float,
    span_ratio: float,
) -> MemberAssessment:
    """All but the rank."""
    hinges = tuple(
        hinge and at_least(abs(moment), limit * (1 - 1e-6))
        for hinge, moment, limit in zip(forces.hinges, forces.moments, moments, strict=True)
    )
    margin, shear = shear_margin(placed.kind, all(hinges)), placed.gravity_shear + forces.shear
    fails = at_least(shear, shear_strength)
    # A beam's forces stop at its shear strength, which would hide how far short that falls.
    flexural = sum(moments) / placed.clear if fails and isinstance(placed, PlacedBeam) else forces.shear
    return MemberAssessment(
        forces=replace(forces, hinges=(hinges[0], hinges[1])),
        moments=moments,
        flexural_shear=flexural,
        shear_strength=shear_strength,
        span_ratio=span_ratio,
        margin=margin,
        required_shear=placed.gravity_shear + margin * flexural,
        fails_in_shear=fails,
        shear_ratio=min(shear, shear_strength) / placed.web_area / placed.material.fc,
        own_rank="",
        rank="",
        notes=tuple(_range_notes(placed, forces, span_ratio)),
    )


def _ranked(assessment: MemberAssessment, rank: str) -> MemberAssessment:
    return replace(assessment, own_rank=rank, rank=rank)


def _beam(beam: PlacedBeam, forces: Forces, sense: int) -> MemberAssessment:
    span_ratio = beam.shear_span() / beam.effective_depth
    found = _assess(beam, forces, beam.moments(sense), beam.shear_strength, span_ratio)
    return _ranked(found, ranks_ds.beam_rank(found.shear_ratio, brittle=found.brittle))


def _column(column: PlacedColumn, forces: Forces, sense: int, beams_hinge: bool) -> MemberAssessment:
    span = max(map(abs, forces.moments)) / forces.shear if forces.shear else column.clear / 2
    moments, shear = column.moments(sense, forces.axial), column.shear_strength(span, forces.axial)
    found = _assess(column, forces, moments, shear, span / column.effective_depth)
    rank = ranks_ds.column_rank(
        (max(column.clear, 2 * span) if beams_hinge else column.clear) / column.whole_depth,
        column.axial_ratio(forces.axial),
        column.pt_percent,
        found.shear_ratio,
        brittle=found.brittle,
    )
    return _ranked(found, rank)


def _wall(wall: PlacedWall, forces: Forces, sense: int, span: float) -> MemberAssessment:
    """A stated span gives way to a longer one in the forces. Without its frame it ranks as in 壁式構造."""
    if wall.member.shear_span_m and forces.shear:
        span = max(span, abs(forces.moments[0]) / forces.shear)
    moment, shear = wall.moment(sense, forces.axial), wall.shear_strength(sense, span, forces.axial)
    found = _assess(wall, forces, (moment, moment), shear, span / wall.depth)
    wall_type = wall.material.settings.structure == "wall-type" or not wall.is_framed
    return _ranked(found, ranks_ds.wall_rank(found.shear_ratio, brittle=found.brittle, wall_type=wall_type))


def _held_by_unlisted_walls(layout: Layout, mechanism: Mechanism) -> Mechanism:
    """Walls of unknown strength may make a column hinge at both ends: fully, from a height of its depth."""
    forces = dict(mechanism.forces)
    for column in layout.columns:
        if share := min(1.0, column.in_unlisted_walls / column.depth):
            own = forces[column]
            limits = column.moments(mechanism.sense, own.axial)
            foot, head = (
                moment + share * max(0.0, limit - moment)
                for moment, limit in zip(own.moments, limits, strict=True)
            )
            hinges = (True, True) if share == 1 else own.hinges
            forces[column] = Forces(
                own.axial, max(own.shear, (foot + head) / column.clear), (foot, head), hinges
            )
    return Mechanism(mechanism.sense, forces, mechanism.is_settled)


def assess(layout: Layout, mechanism: Mechanism) -> dict[Placed, MemberAssessment]:
    """Every column, beam and wall of the layout under the forces of the mechanism."""
    if layout.is_full:
        mechanism = _held_by_unlisted_walls(layout, mechanism)
    forces, sense = mechanism.forces, mechanism.sense
    found: dict[Placed, MemberAssessment] = {beam: _beam(beam, forces[beam], sense) for beam in layout.beams}
    for stack in layout.stacks:
        for wall, span in zip(stack, shear_spans(layout.building, stack), strict=True):
            found[wall] = _wall(wall, forces[wall], sense, span)
    factor = layout.building.static.clear_hinge_factor

    def may_give_way(assessment: MemberAssessment, end: int) -> bool:
        """Checklist note 2-3-1: also an end whose raised moment would reach its strength."""
        raised = factor * abs(assessment.forces.moments[end])
        return assessment.fails_in_shear or at_least(raised, assessment.moments[end])

    for column in layout.columns:
        beams = [(found[beam], end) for node in column.nodes for beam, end in layout.beams_at.get(node, ())]
        own = _column(column, forces[column], sense, any(beam.forces.hinges[end] for beam, end in beams))
        hinging = [each.own_rank for each, end in (*beams, (own, 0), (own, 1)) if may_give_way(each, end)]
        found[column] = replace(own, rank=ranks_ds.corrected_rank(own.own_rank, hinging))
    return found


def column_hinges(layout: Layout, found: Mapping[Placed, MemberAssessment]) -> set[int]:
    """The storeys that keep the mechanism from being total (全体崩壊形, routes text 7.2(1)①イ).

    In those a column or wall hinges elsewhere than at the ground or a roof, or a member fails in shear.
    """
    continuing = {column.nodes[0] for column in layout.all_columns}
    storeys = {max(placed.storey, 1) for placed, each in found.items() if each.fails_in_shear}
    for column in layout.columns:
        foot, head = (
            hinge and not is_pinned
            for hinge, is_pinned in zip(found[column].forces.hinges, column.pinned, strict=True)
        )
        if (foot and column.storey > 1) or (head and column.nodes[1] in continuing):
            storeys.add(column.storey)
    return storeys | {
        wall.storey for wall in layout.walls if wall.storey > 1 and found[wall].forces.hinges[0]
    }


def _range_notes(placed: Placed, forces: Forces, span_ratio: float) -> Iterator[Text]:
    limited = strength.held(span_ratio, strength.SHEAR_SPAN_RANGE)
    if limited != span_ratio:
        yield Text(
            f"Shear span ratio {span_ratio:.2f} is taken as {limited:g}.",
            f"せん断スパン比 {span_ratio:.2f} は {limited:g} とした。",
        )
    pw = placed.web_ratios[0] if isinstance(placed, PlacedWall) else None
    if isinstance(placed, ColumnOrBeam):
        pw, span = placed.pw, placed.clear / 2 / placed.whole_depth
        if not at_least(pw, LEAST_HOOP_RATIO):
            yield Text("pw is below the formulas' 0.2 %.", "pw が式の適用下限 0.2 % を下回る。")
        if strength.held(span, stiffness.SUGANO_RANGE) != span:
            yield Text(
                f"a/D = {span:.2f} is outside Sugano's 1 to 5; the nearer end is used.",
                f"a/D = {span:.2f} は菅野式の範囲 1～5 の外で、近い方の端の値を用いた。",
            )
    if pw and not at_most(pw, strength.GREATEST_WEB_RATIO):
        yield Text("pw counts up to 1.2 % only.", "pw は 1.2 % までを算入した。")
    if isinstance(placed, PlacedColumn):
        fc, area = placed.material.fc, placed.width * placed.depth
        least, greatest = placed.axial_range()
        if not least < forces.axial < greatest:
            yield Text("The axial force exceeds the section's strength.", "軸力が断面の軸耐力を超える。")
        elif not at_most(forces.axial, strength.GREATEST_AXIAL_RATIO * fc * area):
            yield Text("σ0 counts up to 0.4 Fc only.", "σ0 は 0.4 Fc までを算入した。")
    if isinstance(placed, PlacedWall) and not at_most(
        forces.axial, strength.GREATEST_AXIAL_RATIO * placed.material.fc * placed.area
    ):
        yield Text(
            "σ0 is above 0.4 Fc, where the wall's flexural formula is too high.",
            "σ0 が 0.4 Fc を超え、壁の曲げ強度式は過大となる。",
        )

"""Springs of the listed columns and walls, from Muto's D-value and nodal distribution."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from simsys.building.building import MAX_SPRINGS, Axis, Building
from simsys.building.static_keys import StaticSettings
from simsys.building.storey_springs import ShearFailure, Spring
from simsys.errors import InputError, warn
from simsys.formulas.stiffness import cantilever_drifts, secant_ratio
from simsys.language import Text
from simsys.members import elastic
from simsys.members.assessment import MemberAssessment, assess
from simsys.members.column_beam import Forces, Placed, PlacedColumn
from simsys.members.grid import Layout, lay_out
from simsys.members.nodal_distribution import SENSES, cracking_forces, nodal_mechanism
from simsys.members.places import in_plan_order
from simsys.members.wall import PlacedWall
from simsys.units import KILO

BRITTLE_DRIFT_ANGLE = 1 / 250  # checklist note 1-1-4


@dataclass(frozen=True)
class MemberSkeleton:
    """A column's or wall's shear against its storey's drift, in N and mm."""

    kind: str  # "frame" or "wall", as its springs are named
    stiffness: float
    cracking: float
    strength: float
    alpha_y: float
    failure_drift: float | None = None  # of a member that fails in shear, or whose beam does

    @property
    def yield_drift(self) -> float:
        return self.strength / (self.alpha_y * self.stiffness)

    def spring(self, name: str, settings: StaticSettings) -> Spring:
        failure = None
        if self.failure_drift:
            failure = ShearFailure(
                drift_m=self.failure_drift / 1000,
                slope_ratio=settings.failure_slope_ratio,
                residual_ratio=settings.failure_residual_ratio,
            )
        return Spring(
            name=name[:200],
            rule="origin-oriented" if self.kind == "wall" or failure else "d-tri",
            stiffness_kN_m=self.stiffness,  # N/mm is kN/m
            cracking_kN=self.cracking / KILO,
            yield_kN=self.strength / KILO,
            alpha_y=self.alpha_y,
            post_yield_ratio=0.0,
            failure=failure,
        )


def skeleton_of(
    kind: str, stiffness: float, cracking: float, strength: float, alpha_y: float
) -> MemberSkeleton:
    """A member that long-term tension has cracked already, or that never cracks, is bilinear."""
    if not 0 < cracking < strength:
        return MemberSkeleton(kind, stiffness * (1.0 if cracking > 0 else alpha_y), strength, strength, 1.0)
    return MemberSkeleton(kind, stiffness, cracking, strength, min(1.0, alpha_y))


def _failing(skeleton: MemberSkeleton, clear_height: float) -> MemberSkeleton:
    return replace(skeleton, failure_drift=max(skeleton.yield_drift, BRITTLE_DRIFT_ANGLE * clear_height))


def _column_skeleton(
    layout: Layout,
    column: PlacedColumn,
    stiffness: float,
    cracked: Forces,
    found: Mapping[Placed, MemberAssessment],
) -> MemberSkeleton:
    own, ratios, brittle = found[column], [], found[column].fails_in_shear
    for node in column.nodes:  # each end softens like the members that hinge there
        beams = layout.beams_at.get(node, ())
        ratios.append(
            fmean([b.alpha_y for b, end in beams if found[b].forces.hinges[end]] or [column.alpha_y])
        )
        brittle |= any(found[beam].fails_in_shear for beam, _ in beams)
    cracking = min(cracked.shear, column.shear_cracking)
    alpha_y = secant_ratio(own.strength, cracking, own.forces.shear, fmean(ratios))
    skeleton = skeleton_of("frame", stiffness, cracking, own.strength, alpha_y)
    return _failing(skeleton, column.clear) if brittle else skeleton


def wall_beta_at_mechanism(wall: PlacedWall, assessment: MemberAssessment) -> float:
    """The wall's secant shear stiffness ratio at the shear that it bears."""
    return secant_ratio(assessment.strength, wall.shear_cracking, assessment.shear_strength, wall.beta)


def _stack_skeletons(
    layout: Layout,
    stack: Sequence[PlacedWall],
    stiffness: Mapping[Placed, float],
    cracked: Mapping[Placed, Forces],
    found: Mapping[Placed, MemberAssessment],
) -> dict[Placed, MemberSkeleton]:
    """Each storey's drift at its strength comes from the cantilever with secant rigidities."""
    shape = elastic.stack_shears(layout.building, stack)
    skeletons: dict[Placed, MemberSkeleton] = {}
    for number, wall in enumerate(stack):
        own = found[wall]
        if not own.strength:
            continue
        scale, bending, shearing = own.strength / own.forces.shear, [], []
        for other in stack:
            each, rigidity = found[other], other.bending_rigidity
            at_yield = min(1.0, each.moments[0] / other.yield_curvature / rigidity) or 1.0
            moment = scale * abs(each.forces.moments[0])
            bending.append(rigidity * secant_ratio(moment, other.cracking_moment, each.moments[0], at_yield))
            shearing.append(other.shear_rigidity * wall_beta_at_mechanism(other, each))
        drift = cantilever_drifts(shape, [other.height for other in stack], bending, shearing)[number]
        cracking = min(cracked[wall].shear, wall.shear_cracking)
        skeleton = skeleton_of(
            "wall", stiffness[wall], cracking, own.strength, shape[number] / drift / stiffness[wall]
        )
        brittle = own.fails_in_shear or any(found[b].fails_in_shear for b, _ in layout.boundary_beams(wall))
        skeletons[wall] = _failing(skeleton, wall.height) if brittle else skeleton
    return skeletons


def member_skeletons(
    layout: Layout, found: Mapping[Placed, MemberAssessment]
) -> dict[Placed, MemberSkeleton]:
    """The skeleton of every column and wall that bears shear at the mechanism."""
    stiffness, cracked = elastic.member_stiffness(layout), cracking_forces(layout)
    skeletons: dict[Placed, MemberSkeleton] = {
        column: _column_skeleton(layout, column, stiffness[column], cracked[column], found)
        for column in layout.columns
        if stiffness[column] > 0 and found[column].strength > 0
    }
    for stack in layout.stacks:
        skeletons |= _stack_skeletons(layout, stack, stiffness, cracked, found)
    return skeletons


def _merged(skeletons: Sequence[MemberSkeleton]) -> MemberSkeleton:
    """One skeleton with the members' summed stiffness, forces and secant stiffness at yield."""
    stiffness = sum(each.stiffness for each in skeletons)
    return MemberSkeleton(
        skeletons[0].kind,
        stiffness,
        sum(each.cracking for each in skeletons),
        sum(each.strength for each in skeletons),
        min(1.0, sum(each.alpha_y * each.stiffness for each in skeletons) / stiffness),
        min((each.failure_drift for each in skeletons if each.failure_drift), default=None),
    )


def storey_springs(skeletons: Sequence[MemberSkeleton], settings: StaticSettings) -> tuple[Spring, ...]:
    """Members whose corners lie at the same drifts add up exactly, so they become one spring.

    Only where that leaves more springs than a storey may have do nearby corners count as the same.
    """
    for digits in (8, 2, 1, 0):
        alike = defaultdict(list)
        for each in skeletons:
            corners = each.cracking / each.stiffness, each.yield_drift, each.failure_drift or 0
            alike[each.kind, *(f"{drift:.{digits}e}" for drift in corners)].append(each)
        if len(alike) <= MAX_SPRINGS:
            break
    springs, counts = [], defaultdict[str, int](int)
    for members in alike.values():
        merged = _merged(members)
        name = f"brittle {merged.kind}" if merged.failure_drift else merged.kind
        counts[name] += 1
        springs.append(merged.spring(f"{name} {counts[name]}", settings))
    return tuple(springs)


def with_storey_springs(building: Building, axis: Axis, springs: Sequence[Sequence[Spring]]) -> Building:
    """The building with these springs along `axis`, from the ground up."""
    pairs = zip(building.storey, springs, strict=True)
    return building.replace(
        storey=tuple(each.replace(**{axis: each.direction(axis).replace(spring=own)}) for each, own in pairs)
    )


def with_skeletons(building: Building, axis: Axis, skeletons: Mapping[Placed, MemberSkeleton]) -> Building:
    """The building with these members for its springs along `axis`."""
    springs = []
    for number in range(1, len(building.storey) + 1):
        if not (own := [skeleton for placed, skeleton in skeletons.items() if placed.storey == number]):
            raise InputError(
                f"{building.name}: no member of storey {number} can bear shear along {axis}. "
                "Check the columns' axial_kN against their size, and that beams reach them.",
                f"{building.name}：{number} 層には {axis} 方向の水平力を負担できる部材がない。"
                "柱の axial_kN が断面に見合うか、梁が取り付くかを確認すること。",
            )
        springs.append(storey_springs(own, building.static))
    return with_storey_springs(building, axis, springs)


def lacking_keys(layout: Layout) -> Text | None:
    """Why the members give no model, if they do not."""
    if not (keys := ", ".join((*elastic.missing_stiffness_keys(layout), *layout.missing_keys))):
        return None
    name, axis = layout.building.name, layout.axis
    return Text(
        f"{name}: to build a model along {axis} from the members, give {keys}. "
        f"Or give the springs themselves, as [[storey.{axis}.spring]].",
        f"{name}：部材から {axis} 方向のモデルを作るには {keys} が必要である。"
        f"または [[storey.{axis}.spring]] でばねを直接指定すること。",
    )


def shaken_layout(building: Building, axis: Axis) -> Layout:
    """The plain reading, or the full one's walls if they make a member fail in shear that else does not."""
    plain = lay_out(building, axis)
    if reason := lacking_keys(plain):
        raise InputError(reason)
    if plain.loose_walls:
        names = ", ".join(dict.fromkeys(wall.member.name for wall in plain.loose_walls))
        warn(
            f"{building.name}: along {axis} the model leaves out the walls {names}, which are neither "
            "bearing walls nor part of a column or beam. Give slit = true if they are free of the frame.",
            f"{building.name}：壁 {names} は耐力壁でも柱・梁の一部でもないため、"
            f"{axis} 方向のモデルに含めていない。"
            "架構から分離されていれば slit = true とすること。",
        )

    def failing(layout: Layout) -> set[Placed]:
        senses = (assess(layout, nodal_mechanism(layout, sense)) for sense in SENSES)
        return {placed for found in senses for placed, each in found.items() if each.fails_in_shear}

    full = lay_out(building, axis, is_full=True)
    if not (brittle := failing(full)):
        return plain
    walled = replace(full, columns=[replace(each, counts_side_bars=False) for each in full.columns])
    layout = walled if plain.has_doubtful_stiffness and failing(walled) - failing(plain) else plain
    if unseen := brittle - failing(replace(layout, is_full=False)):
        first = min(unseen, key=in_plan_order)
        warn(
            f"{building.name}: along {axis}, side bars or walls that are not listed may make "
            f"{len(unseen)} members fail in shear, such as {first.label} of storey {first.storey}. "
            "The model may not show it: see their ranks in the static checks.",
            f"{building.name}：{axis} 方向では、"
            f"中段筋や未入力の壁により {first.storey} 層の {first.label} など "
            f"{len(unseen)} 部材がせん断破壊するおそれがある。モデルはこれを表さないことがあるため、"
            "静的検定の部材種別を確認すること。",
        )
    return layout


def governing_members(layout: Layout) -> dict[Placed, tuple[MemberAssessment, MemberSkeleton]]:
    """Each column and wall in the sense that is worse for its storey: a brittle one, or else the weaker."""
    senses = []
    for sense in SENSES:
        found = assess(layout, nodal_mechanism(layout, sense))
        senses.append(
            {placed: (found[placed], each) for placed, each in member_skeletons(layout, found).items()}
        )
    governing: dict[Placed, tuple[MemberAssessment, MemberSkeleton]] = {}
    for number in range(1, len(layout.building.storey) + 1):
        governing |= min(
            (
                {placed: each for placed, each in members.items() if placed.storey == number}
                for members in senses
            ),
            key=lambda members: (
                not any(skeleton.failure_drift for _, skeleton in members.values()),
                round(sum(skeleton.strength for _, skeleton in members.values())),
            ),
        )
    return governing


@dataclass(frozen=True)
class MemberSpring:
    """One column or wall at its place in plan, resisting load in one direction."""

    name: str
    kind: str  # "column" or "wall"
    storey: int
    x_m: float
    y_m: float
    spring: Spring


def member_springs(building: Building, direction: Axis) -> list[MemberSpring]:
    """The members one by one, for a model whose floors twist."""
    return [
        MemberSpring(
            placed.member.name,
            placed.kind,
            placed.storey,
            *placed.position_m,
            skeleton.spring(placed.label, building.static),
        )
        for placed, (_, skeleton) in governing_members(shaken_layout(building, direction)).items()
    ]

"""The D-value method and nodal distribution, for frames whose skeletons are stated. In N and mm."""

from statistics import fmean

from hysteresis import Spring
from simsys.formulas.stiffness import secant_ratio
from simsys.members import elastic
from simsys.members.column_beam import Forces, Placed, PlacedColumn
from simsys.members.nodal_distribution import HingeMoments, distribute
from simsys.modelling.frames.members import MM, FrameSource, in_order
from simsys.modelling.from_members import MemberSkeleton, skeleton_of


def _corner(spring: Spring, name: str) -> float:
    """The force at `qc` or `qy`. An elastic spring has one that no frame comes near."""
    return spring.stiffness if spring.rule == "elastic" else float(getattr(spring.skeleton, name))


def _alpha_y(spring: Spring) -> float:
    skeleton = spring.skeleton
    return 1.0 if spring.rule == "elastic" else float(skeleton.qy / skeleton.dy / skeleton.k1)


def stated_skeletons(source: FrameSource) -> dict[Placed, MemberSkeleton]:
    """Each column's and wall's shear against its storey's drift, for all like frames together.

    It softens like the springs that yield at its ends. Hardening and joint panels are left out.
    """
    layout = source.layout
    springs: dict[Placed, tuple[Spring, Spring]] = {}
    shears: dict[Placed, Spring] = {}
    for member in in_order(layout):
        springs[member], shear = source.springs(member)
        if shear:
            shears[member] = shear

    def forces(name: str) -> dict[Placed, Forces]:
        def ends(placed: Placed) -> tuple[float, float]:
            return _corner(springs[placed][0], name) / MM, _corner(springs[placed][1], name) / MM

        strengths = HingeMoments(
            ends, lambda column, _: (fmean(ends(column)),) * 2, lambda wall, _: ends(wall)[0]
        )
        return distribute(layout, 1, strengths)

    cracked, yielded, skeletons = forces("qc"), forces("qy"), {}
    for placed, stiffness in elastic.member_stiffness(layout).items():
        cracking, strength, ratios = cracked[placed].shear, yielded[placed].shear, []
        if stiffness <= 0 or strength <= 0:
            continue
        for end, node in enumerate(placed.nodes if isinstance(placed, PlacedColumn) else (None,)):
            beams = layout.beams_at.get(node, ()) if node else ()
            hinging = [springs[beam][side] for beam, side in beams if yielded[beam].hinges[side]]
            ratios.append(fmean(map(_alpha_y, hinging or [springs[placed][end]])))
        alpha_y = fmean(ratios)
        if (shear := shears.get(placed)) and _corner(shear, "qy") < strength:
            cracking, limit = min(cracking, _corner(shear, "qc")), _corner(shear, "qy")
            alpha_y, strength = min(_alpha_y(shear), secant_ratio(limit, cracking, strength, alpha_y)), limit
        count = source.count(placed)
        kind = "wall" if placed.kind == "wall" else "frame"
        skeletons[placed] = skeleton_of(kind, count * stiffness, count * cracking, count * strength, alpha_y)
    return skeletons

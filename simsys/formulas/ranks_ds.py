"""Member ranks, member groups, Ds and Qun (routes text 7.1, 7.3(1); checklist 2-3).

A rank or group is one letter, A to D, so that the worst of several is their `max`.
"""

from collections.abc import Iterable

from simsys.formulas.tolerance import at_least, at_most

FRAME_DS = {"A": 0.30, "B": 0.35, "C": 0.40, "D": 0.45}
WALL_TYPE_DS = {"A": 0.45, "B": 0.50, "C": 0.55, "D": 0.55}
# By wall group; then beta_u up to 0.3, up to 0.7 and over; then frame group A to D (告示1792).
_DS_WITH_WALLS = {
    "A": ((0.30, 0.35, 0.40, 0.45), (0.35, 0.40, 0.45, 0.50), (0.40, 0.45, 0.45, 0.55)),
    "B": ((0.35, 0.35, 0.40, 0.45), (0.40, 0.40, 0.45, 0.50), (0.45, 0.45, 0.50, 0.55)),
    "C": ((0.35, 0.35, 0.40, 0.45), (0.40, 0.45, 0.45, 0.50), (0.50, 0.50, 0.50, 0.55)),
    "D": ((0.40, 0.40, 0.45, 0.45), (0.45, 0.50, 0.50, 0.50), (0.55, 0.55, 0.55, 0.55)),
}


def _rank(value: float, limits: tuple[float, ...]) -> str:
    return "ABCD"[sum(not at_most(value, limit) for limit in limits)]


def column_rank(
    height_ratio: float, axial_ratio: float, pt_percent: float, shear_ratio: float, *, brittle: bool = False
) -> str:
    """柱の種別, 7.3(1)①, from h0/D, sigma0/Fc, pt and tau_u/Fc."""
    if brittle:
        return "D"
    return max(
        _rank(-height_ratio, (-2.5, -2.0)),
        _rank(axial_ratio, (0.35, 0.45, 0.55)),
        _rank(pt_percent, (0.8, 1.0)),
        _rank(shear_ratio, (0.1, 0.125, 0.15)),
    )


def beam_rank(shear_ratio: float, *, brittle: bool = False) -> str:
    """梁の種別, 7.3(1)①, from tau_u/Fc."""
    return "D" if brittle else _rank(shear_ratio, (0.15, 0.2))


def wall_rank(shear_ratio: float, *, brittle: bool = False, wall_type: bool = False) -> str:
    """耐力壁の種別, 7.3(1)②, from tau_u/Fc. Walls of a wall-type structure have lower limits."""
    return "D" if brittle else _rank(shear_ratio, (0.1, 0.125, 0.15) if wall_type else (0.2, 0.25))


def corrected_rank(own: str, hinging: Iterable[str]) -> str:
    """7.3(1)①, checklist 2-3(d): a column takes the worst rank of the members that may hinge at its ends.

    A column that is itself FD stays so: hinges elsewhere do not keep it from failing.
    """
    return own if own == "D" else max(hinging, default=own)


def group_from_shares(share_a: float, share_c: float) -> str:
    """部材群の種別, 7.3(1)③, from the shares of strength in ranks A and C."""
    if at_least(share_a, 0.5) and at_most(share_c, 0.2):
        return "A"
    return "C" if at_least(share_c, 0.5) else "B"


def member_group(members: Iterable[tuple[str, float]], *, d_governs: bool = True) -> str:
    """7.3(1)③ and checklist 2-3(a), from each member's rank and strength.

    With `d_governs`, one member of rank D makes the group D. Otherwise those members are left out.
    """
    members = list(members)
    strength = {letter: sum(value for rank, value in members if rank == letter) for letter in "ABC"}
    total = sum(strength.values())
    if not total or (d_governs and any(rank == "D" for rank, _ in members)):
        return "D"
    return group_from_shares(strength["A"] / total, strength["C"] / total)


def ds_with_walls(frame_group: str, wall_group: str, wall_share: float) -> float:
    """構造特性係数, 7.3(1)④ハ. `wall_share` is beta_u; at 0 this is イ, the frame without walls."""
    if wall_share == 0:
        return FRAME_DS[frame_group]
    band = sum(not at_most(wall_share, limit) for limit in (0.3, 0.7))
    return _DS_WITH_WALLS[wall_group][band]["ABCD".index(frame_group)]


def required_capacity(ds: float, fes: float, qud: float) -> float:
    """必要保有水平耐力, 7.1(1)③: Qun = Ds Fes Qud."""
    return ds * fes * qud

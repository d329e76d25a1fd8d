"""Beam-column joints (routes text 7.3(3)b), in N and mm.

The text gives the factor and the detailing limits. The strength and the limit on bars that pass
through are those of the AIJ guidelines, which it leaves to its references.
"""

FORCE_FACTOR = 1.1
LEAST_HOOP_RATIO = 0.002


def joint_shear(beam_bar_forces: float, column_shear: float) -> float:
    """Vj = 1.1 (T + T' - Qc)."""
    return FORCE_FACTOR * (beam_bar_forces - column_shear)


def shape_factor(beams: int, column_above: bool) -> float:
    """kappa: 1 for a cross, 0.7 for a T either way up, 0.4 for a knee."""
    return (0.4, 0.7, 1.0)[(beams > 1) + column_above]


def effective_width(beam_width: float, column_width: float, column_depth: float) -> float:
    """bj of a beam on the column's axis: its width and, each side, the less of half the ledge and D/4."""
    ledge = (column_width - beam_width) / 2
    return column_width if ledge < 0 else beam_width + 2 * min(ledge / 2, column_depth / 4)


def joint_strength(kappa: float, confined: bool, fc: float, width: float, depth: float) -> float:
    """Vju = kappa phi 0.8 Fc^0.7 bj Dj; phi is 1 with cross beams on both sides and else 0.85."""
    return kappa * (1.0 if confined else 0.85) * 0.8 * fc**0.7 * width * depth


def greatest_hoop_spacing(column_hoop_spacing: float) -> float:
    """150 mm, and 1.5 times the spacing in the column next to the joint."""
    return min(150.0, 1.5 * column_hoop_spacing)


def least_anchorage(column_depth: float) -> float:
    """The horizontal projection of bent beam bars: 3/4 of the column's depth."""
    return 0.75 * column_depth


def greatest_through_bar(column_depth: float, fc: float, steel: float) -> float:
    """The diameter of a beam bar through the joint: db/D up to 3.6 (1.5 + 0.1 Fc)/ft."""
    return 3.6 * (1.5 + 0.1 * fc) / steel * column_depth

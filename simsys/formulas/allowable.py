"""Design shears, and the short-term allowable forces of the first stage of design. In N and mm.

The design shears are the routes text's. The allowable shears, which it does not print, are those of
the AIJ standard for RC structures for safety (articles 15 and 19).
"""

from simsys.formulas.strength import GREATEST_WEB_RATIO, held, lever_arm

LEAST_HOOP_RATIO = 0.002  # the formulas hold from here up
LEAST_WALL_RATIO = 0.0025  # of a wall; the source texts do not print it
_GREATEST_HOOP_STRESS = 390.0


def shear_amplification(route: str, *, wall: bool = False, storey_over_opening: float = 1.0) -> float:
    """n in the design shear: 5.2(1)②, 6.6(1)②, 6.7(1)② and 7.2(1)③ニ."""
    if route == "1":
        return 2.0 if wall else 1.5
    if route == "3":
        return 1.0 if wall else 1.5
    return max(2.0, storey_over_opening)


def design_shear(long_term: float, n: float, seismic: float, simple: float, at_yield: float) -> float:
    """設計用せん断力, 5.2(1)②: Qd = min(QL + n QE, Q0 + Qy)."""
    return min(long_term + n * seismic, simple + at_yield)


def beam_yield_design_shear(simple: float, at_mechanism: float) -> float:
    """Beams and columns in route 2-3, 6.8(1)②: Qd = Q0 + 1.1 Qu."""
    return simple + 1.1 * at_mechanism


def wall_design_force(at_mechanism: float) -> float:
    """Walls in route 2-3, 6.8(1)②: Qd = 1.5 Qw and Md = 1.5 Mw."""
    return 1.5 * at_mechanism


def shear_margin(kind: str, hinges_at_both_ends: bool) -> float:
    """The factor on QM that a beam, column or wall must bear in shear, 7.2(1)③ハ."""
    if hinges_at_both_ends and kind != "wall":
        return 1.1
    return 1.2 if kind == "beam" else 1.25


def concrete_shear_stress(fc: float) -> float:
    """fs, short-term: 1.5 min(Fc/30, 0.49 + Fc/100)."""
    return 1.5 * min(fc / 30, 0.49 + fc / 100)


def concrete_stress(fc: float) -> float:
    """fc in compression, short-term: 2 Fc/3."""
    return 2 * fc / 3


def modular_ratio(fc: float) -> float:
    """ヤング係数比 n of section design: 15, 13, 11 and 9 up to Fc = 27, 36, 48 and 60, and then 7."""
    return 15 - 2 * sum(fc > limit for limit in (27, 36, 48, 60))


def beam_allowable_moment(tension_area: float, steel: float, effective_depth: float) -> float:
    """MA = at ft j, short-term, where ft is the specified yield point."""
    return tension_area * steel * lever_arm(effective_depth)


def span_factor(span_ratio: float) -> float:
    """A beam's alpha = 4/(M/(Qd) + 1), held to 1..2."""
    return held(4 / (span_ratio + 1), (1.0, 2.0))


def frame_allowable_shear(
    *, width: float, effective_depth: float, fc: float, pw: float, hoop_steel: float, alpha: float = 1.0
) -> float:
    """QA = b j (alpha fs + 0.5 wft (pw - 0.002)). Hoops count from 0.002 to 0.012, and up to 390 N/mm2."""
    hoops = held(pw, (LEAST_HOOP_RATIO, GREATEST_WEB_RATIO)) - LEAST_HOOP_RATIO
    stress = alpha * concrete_shear_stress(fc) + 0.5 * min(hoop_steel, _GREATEST_HOOP_STRESS) * hoops
    return width * lever_arm(effective_depth) * stress


def wall_allowable_shear(
    *,
    thickness: float,
    length: float,
    clear_length: float,
    fc: float,
    ps: float,
    steel: float,
    columns: float,
) -> float:
    """QA without openings = max(t l fs, ps t l' ft + the columns' QA at alpha = 1.5)."""
    bars = min(ps, GREATEST_WEB_RATIO) * thickness * clear_length * min(steel, _GREATEST_HOOP_STRESS)
    return max(thickness * length * concrete_shear_stress(fc), bars + columns)

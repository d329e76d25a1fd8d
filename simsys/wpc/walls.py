"""One wall in one storey: its strength at each level, with the working."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from simsys.building.building import Building
from simsys.building.wpc_keys import Flange, Wpc, WpcWall
from simsys.errors import InputError
from simsys.formulas.strength import GREATEST_WEB_RATIO, SHEAR_SPAN_RANGE, held, lever_arm
from simsys.units import KILO
from simsys.wpc import formulas

SENSES = ("positive", "negative")
_SECOND_LEVEL_KEYS = (
    "tension_bars_mm2",
    "vertical_bars_mm2",
    "joint_bars_mm2",
    "horizontal_web_ratio",
    "vertical_web_ratio",
    "steel_N_mm2",
)


class WorkingLine(NamedTuple):
    """One line of the working. Numbers that are put in are in N and mm."""

    quantity: str
    equation: str
    formula: str
    values: str  # the formula with its numbers put in
    value: float


@dataclass
class Working:
    """Values by column name, and how they came about."""

    values: dict[str, Any] = field(default_factory=dict)
    steps: list[WorkingLine] = field(default_factory=list)

    def show(
        self, quantity: str, equation: str, formula: str, pattern: str, *numbers: float, value: float
    ) -> None:
        self.steps.append(
            WorkingLine(quantity, equation, formula, pattern.format(*map(_short, numbers)), value)
        )


def _short(number: float) -> str:
    return f"{number:.0f}" if abs(number) >= 1e4 else f"{number:.5g}"


@dataclass(frozen=True)
class StoreyFacts:
    """What a storey means for the walls in it."""

    storey: int
    floors: int  # nf, that it carries
    height_mm: float
    to_roof_mm: float  # H
    concrete: float
    design_zone_factor: float
    wpc: Wpc


def storey_facts(building: Building, wpc: Wpc, storey: int, zone_factor: float) -> StoreyFacts:
    above = building.storey[storey - 1 :]
    return StoreyFacts(
        storey,
        len(above),
        above[0].height_m * 1000,
        sum(each.height_m for each in above) * 1000,
        above[0].concrete_N_mm2 or formulas.USUAL_CONCRETE_N_MM2,
        wpc.design_zone_factor or zone_factor,
        wpc,
    )


def missing_keys(wall: WpcWall) -> list[str]:
    """What the second level needs and the wall lacks."""
    missing = [key for key in _SECOND_LEVEL_KEYS if getattr(wall, key) is None]
    loaded = [("axial_kN", wall), *(("flange.axial_kN", flange) for flange in wall.flange)]
    return missing + [key for key, part in loaded if part.axial_under(1) is None]


def first_level(wall: WpcWall, facts: StoreyFacts) -> Working:
    """tau_w Aw beta_c of one such wall."""
    area = wall.length_mm * wall.thickness_mm
    flanges = sum(
        flange.sides
        * flange.thickness_mm
        * formulas.first_level_flange_width(flange.thickness_mm, flange.length_mm, flange.to_next_wall_mm)
        for flange in wall.flange
    )
    work = Working()
    alpha = formulas.flange_factor(area, flanges)
    work.show("α", "3.1.5", "ΣA / (l t)", "({0} + {1}) / {0}", area, flanges, value=alpha)
    gamma = _opening_factor(wall, facts, work)
    stress, beta = formulas.mean_shear_stress(alpha, gamma), formulas.concrete_factor(facts.concrete)
    work.show(
        "τw (N/mm²)", "3.1.4", "min(τw0 α γ, 2.5)", "min(1.0 × {} × {}, 2.5)", alpha, gamma, value=stress
    )
    strength = stress * area * beta / KILO
    root = "√" if facts.concrete >= formulas.REFERENCE_CONCRETE_N_MM2 else ""
    work.show(
        "Qu (kN)", "3.1.3", f"τw Aw {root}(σB/20)", f"{{}} × {{}} × {root}({{}}/20)",
        stress, area, facts.concrete, value=strength,
    )  # fmt: skip
    work.values = {
        "area_mm2": area,
        "alpha": alpha,
        "gamma": gamma,
        "stress_N_mm2": stress,
        "qu_kN": strength,
    }
    return work


def second_level(wall: WpcWall, facts: StoreyFacts, sense: str) -> Working:
    """Qmu, Qsu, Qhu, the failure mode and F of one such wall, under load in one sense."""
    work = Working()
    forces = _forces(wall, facts, sense)
    moment, flexure = _flexure(wall, facts, sense, forces, work)
    mechanism = facts.wpc.shear_span == "mechanism" and flexure > 0
    span = moment / flexure if mechanism else formulas.INFLECTION_RATIO * facts.to_roof_mm
    shear = _shear(wall, facts, forces, span, work)
    joint = formulas.joint_strength(forces.joint_bars, forces.axial + forces.flange_axial)
    work.show(
        "Qhu (kN)", "3.2.10", "0.7 (Σah σy + N0 + Ne)", "0.7 × ({} + {} + {})",
        forces.joint_bars, forces.axial, forces.flange_axial, value=joint / KILO,
    )  # fmt: skip
    flanged = all(
        any(abs(flange.position_mm - edge) <= flange.thickness_mm for flange in wall.flange)
        for edge in (0.0, wall.length_mm)
    )
    ductility = formulas.ductility_index(flexure, shear, flanged_at_both_ends=flanged)
    work.show(
        "F", "3.2.2", "1 + (Fmax − 1)(Qsu/Qmu − 1)/0.3, 1 ≤ F ≤ Fmax",
        "min(max(1 + ({0} − 1) × ({1}/{2} − 1)/0.3, 1), {0})",
        formulas.greatest_ductility_index(flanged), shear, flexure, value=ductility,
    )  # fmt: skip
    work.values |= {
        "qmu_kN": flexure / KILO,
        "qsu_kN": shear / KILO,
        "qhu_kN": joint / KILO,
        "qu_kN": min(flexure, shear, joint) / KILO,
        "failure_mode": formulas.failure_mode(flexure, shear, joint),
        "f": ductility,
    }
    return work


class _Forces(NamedTuple):
    """In N, but for the area in mm2."""

    tension_area: float
    tension_bars: float
    vertical_bars: float
    joint_bars: float
    axial: float
    flanges: list[tuple[float, float]]  # Ne and e

    @property
    def flange_axial(self) -> float:
        return sum(force for force, _ in self.flanges)


def _given(value: float | None) -> float:
    if value is None:
        raise InputError(
            "the second level needs the wall's bars and axial force. Add them.",
            "第 2 次診断には壁の鉄筋と軸力が必要である。これらを加えること。",
        )
    return value


def flange_load(flange: Flange, floors: int) -> float:
    """Ne in N: a neighbouring bearing wall takes half of the flange's axial force."""
    return _given(flange.axial_under(floors)) * KILO * (0.5 if flange.to_next_wall_mm else 1.0)


def _forces(wall: WpcWall, facts: StoreyFacts, sense: str) -> _Forces:
    steel, area = _given(wall.steel_N_mm2), _given(wall.tension_bars_mm2)
    if sense == "negative" and wall.end_tension_bars_mm2 is not None:
        area = wall.end_tension_bars_mm2
    inclined = formulas.inclined_area(wall.inclined_bars_mm2, wall.inclination_deg or 0.0)
    compression_edge = wall.length_mm if sense == "positive" else 0.0
    return _Forces(
        area,
        area * steel,
        _given(wall.vertical_bars_mm2) * (wall.vertical_steel_N_mm2 or steel) + inclined * steel,
        (_given(wall.joint_bars_mm2) + inclined) * steel,
        _given(wall.axial_under(facts.floors)) * KILO,
        [
            (
                flange_load(flange, facts.floors),
                formulas.flange_lever(abs(compression_edge - flange.position_mm), wall.length_mm),
            )
            for flange in wall.flange
        ],
    )


def _flexure(
    wall: WpcWall, facts: StoreyFacts, sense: str, forces: _Forces, work: Working
) -> tuple[float, float]:
    """Mu and Qmu."""
    depth, k0 = formulas.effective_depth(wall.length_mm), facts.wpc.design_coefficient
    moment = formulas.ultimate_moment(
        forces.tension_bars, forces.vertical_bars, forces.axial, depth, forces.flanges
    )
    work.show(
        "Mu (kN·m)", "3.2.7", "(Σat σy + 0.5 Σaw σwy + 0.5 N0) lw + ΣNe e",
        "({} + 0.5 × {} + 0.5 × {}) × {}" + " + {} × ({})" * len(forces.flanges),
        forces.tension_bars, forces.vertical_bars, forces.axial, depth,
        *(number for flange in forces.flanges for number in flange), value=moment / 1e6,
    )  # fmt: skip
    reserve = formulas.beam_reserve(facts.floors, wall.spandrel_ratio, k0)
    kb = ks = 0.0
    if wall.start_beam_mm or wall.end_beam_mm:
        kb = formulas.beam_moment_coefficient(reserve)
        work.show(
            "kB", "3.2.5", "min((2nf − 1)/(2nf) αs αb αl αr k0, 0.6)",
            "min({}/{} × 1.5 × {} × 1.1 × 1.3 × {}, 0.6)",
            2 * facts.floors - 1, 2 * facts.floors, 1 + wall.spandrel_ratio, k0, value=kb,
        )  # fmt: skip
    if span := wall.start_beam_mm if sense == "positive" else wall.end_beam_mm:
        ks = formulas.beam_shear_coefficient(reserve, depth, span)
        work.show(
            "kS", "3.2.6", "min(lw/ls (2nf − 1)/(2nf) αs αb αl αr k0, 0.6)", "min({}/{} × {}, 0.6)",
            depth, span, reserve, value=ks,
        )  # fmt: skip
    axial = forces.axial + forces.flange_axial
    strength = formulas.flexural_strength(moment, facts.to_roof_mm, kb + ks, axial, facts.design_zone_factor)
    work.show(
        "Qmu (kN)", "3.2.4", "Mu/(y0 H) + (kB + kS)(N0 + Ne) Z0", "{}/(2/3 × {}) + ({} + {}) × {} × {}",
        moment, facts.to_roof_mm, kb, ks, axial, facts.design_zone_factor, value=strength / KILO,
    )  # fmt: skip
    work.values |= {"axial_kN": axial / KILO, "mu_kNm": moment / 1e6, "kb": kb, "ks": ks}
    return moment, strength


def _shear(wall: WpcWall, facts: StoreyFacts, forces: _Forces, span: float, work: Working) -> float:
    length, depth = wall.length_mm, formulas.effective_depth(wall.length_mm)
    flanges = sum(
        flange.sides
        * flange.thickness_mm
        * formulas.second_level_flange_width(flange.thickness_mm, flange.length_mm)
        for flange in wall.flange
    )
    thickness = formulas.effective_thickness(wall.thickness_mm, length, flanges)
    work.show(
        "te (mm)", "3.2.9", "t + ΣA/l", "{} + {}/{}", wall.thickness_mm, flanges, length, value=thickness
    )
    gamma = _opening_factor(wall, facts, work)
    pt_percent = 100 * forces.tension_area / (thickness * depth)
    # The ratios are of the panel, but the formula's stress acts on te.
    panel = (_given(wall.horizontal_web_ratio) + _given(wall.vertical_web_ratio)) / 2
    web = min(panel, GREATEST_WEB_RATIO) * wall.thickness_mm / thickness
    steel, axial_stress = (
        _given(wall.web_steel_N_mm2 or wall.steel_N_mm2),
        forces.axial / (length * wall.thickness_mm),
    )
    strength = formulas.shear_strength(
        thickness=thickness,
        depth=depth,
        concrete=facts.concrete,
        pt_percent=pt_percent,
        span_ratio=span / depth,
        web_stress=web * steel,
        axial_stress=axial_stress,
        gamma=gamma,
    )
    work.show(
        "Qsu (kN)", "3.2.8",
        "{0.053 pte^0.23 (Fc + 18)/(M/(Q lw) + 0.12) + 0.85 √(pwe σwy) + 0.1 σ0} γ te j",
        "(0.053 × {}^0.23 × ({} + 18)/({} + 0.12) + 0.85 × √({} × {}) + 0.1 × {}) × {} × {} × {}",
        pt_percent, facts.concrete, held(span / depth, SHEAR_SPAN_RANGE), web, steel, axial_stress,
        gamma, thickness, lever_arm(depth), value=strength / KILO,
    )  # fmt: skip
    return strength


def _opening_factor(wall: WpcWall, facts: StoreyFacts, work: Working) -> float:
    if wall.opening_length_mm is None or wall.opening_height_mm is None:
        return 1.0
    sizes = (
        wall.length_mm,
        wall.height_mm or facts.height_mm,
        wall.opening_length_mm,
        wall.opening_height_mm,
    )
    try:
        gamma = formulas.opening_factor(*sizes)
    except InputError as error:
        raise InputError(
            f"wpc, wall '{wall.name}', storey {facts.storey}: {error}",
            f"wpc, 壁 '{wall.name}'、{facts.storey} 層：{error.ja}",
        ) from None
    work.show(
        "γ", "3.1.4", "1 − max(l0/l, √(h0 l0/(h l)))", "1 − max({2}/{0}, √({3} × {2}/({1} × {0})))",
        *sizes, value=gamma,
    )  # fmt: skip
    return gamma

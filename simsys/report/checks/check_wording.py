"""The headings and assumptions in the report of `simsys check`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from simsys.language import Text

if TYPE_CHECKING:
    from simsys.checks.check import StaticCheck

VERDICTS = {"warning": Text("warning", "注意"), "engineer": Text("engineer", "設計者判断")}


def _symbol(text: str) -> Text:
    return Text(text, text)


HEADINGS = {
    "routes": Text("Routes", "ルート"),
    "in_force": Text("In force", "現行"),
    "ratio": Text("Ratio", "検定比"),
    "reason": Text("What governs", "支配条件"),
    "failures": Text("Failures", "不適合数"),
    "warnings": Text("Warnings", "注意数"),
    "judgements": Text("Left to the engineer", "設計者判断数"),
    "warned_of": Text("Warned of", "注意の内容"),
    "not_checked": Text("Not checked", "未検定の事項"),
    "penthouse": Text("Penthouse", "塔屋"),
    "key": Text("Key", "キー"),
    "demand": Text("Demand", "要求値"),
    "capacity": Text("Capacity", "耐力・許容値"),
    "clause": Text("Clause", "条項"),
    "values": Text("With values", "数値代入"),
    "detail": Text("Where, or what is missing", "箇所・不足する入力"),
    "calculation": Text("Calculation", "計算"),
    "category": Text("Category", "区分（号）"),
    "corner_period_s": _symbol("Tc (s)"),
    "zone_factor": _symbol("Z"),
    "rt": _symbol("Rt"),
    "co": _symbol("Co"),
    "ci": _symbol("Ci"),
    "k": _symbol("k"),
    "carried_weight_kN": _symbol("Wi (kN)"),
    "inverse_drift_angle": Text("1/drift angle", "層間変形角の逆数"),
    "stiffness_ratio": _symbol("Rs"),
    "eccentricity_ratio": _symbol("Re"),
    "frame_group": Text("Frame group", "柱・梁群"),
    "wall_group": Text("Wall group", "耐力壁群"),
    "wall_share": _symbol("βu"),
    "qud_kN": _symbol("Qud (kN)"),
    "qu_over_qun": _symbol("Qu/Qun"),
    "qu_drift_angle": Text("Drift angle at Qu", "Qu 時の層間変形角"),
    "flexural_strength_kN": _symbol("ΣQM (kN)"),
    "shear_strength_kN": _symbol("ΣQsu (kN)"),
    "depth_m": Text("Depth (m)", "深さ (m)"),
    "force_kN": Text("Force (kN)", "地震力 (kN)"),
    "centre_of_mass_x_m": _symbol("Gx (m)"),
    "centre_of_mass_y_m": _symbol("Gy (m)"),
    "centre_of_rigidity_x_m": _symbol("Lx (m)"),
    "centre_of_rigidity_y_m": _symbol("Ly (m)"),
    "elastic_radius_x_m": _symbol("rex (m)"),
    "elastic_radius_y_m": _symbol("rey (m)"),
    "torsional_stiffness_kNm_rad": _symbol("KR (kN·m/rad)"),
    "eccentricity_ratio_x": _symbol("Rex"),
    "eccentricity_ratio_y": _symbol("Rey"),
    "sense": Text("Sense", "加力の正負"),
    "x_m": _symbol("x (m)"),
    "y_m": _symbol("y (m)"),
    "axial_kN": _symbol("N (kN)"),
    "mc_kNm": _symbol("Mc (kN·m)"),
    "mu_start_kNm": Text("Mu, foot or start (kN·m)", "Mu 柱脚・始端 (kN·m)"),
    "mu_end_kNm": Text("Mu, head or end (kN·m)", "Mu 柱頭・終端 (kN·m)"),
    "hinges": Text("Hinges", "ヒンジ数"),
    "qc_kN": Text("Shear cracking (kN)", "せん断ひび割れ (kN)"),
    "qm_kN": _symbol("QM (kN)"),
    "qsu_kN": _symbol("Qsu (kN)"),
    "mu_full_kNm": Text("Mu, full reading (kN·m)", "Mu 中段筋等を含む (kN·m)"),
    "qm_full_kN": Text("QM, full reading (kN)", "QM 中段筋等を含む (kN)"),
    "qsu_full_kN": Text("Qsu, full reading (kN)", "Qsu 中段筋等を含む (kN)"),
    "alpha_y": _symbol("αy"),
    "beta": _symbol("β"),
    "shear_ratio": _symbol("τu/Fc"),
    "failure": Text("Failure", "破壊形式"),
    "own_rank": Text("Own rank", "部材種別"),
    "rank": Text("Corrected rank", "修正後の種別"),
}


def assumptions(result: StaticCheck) -> Iterator[Text]:
    settings = result.building.static
    yield Text(
        "Clauses refer to Izumi's outline of RC seismic design and to the AIJ's list of items to "
        "check in evaluating lateral capacity (checklist). Formulas that they cite without printing rest "
        "on secondary sources.",
        "条項は、和泉「鉄筋コンクリート造建築物の耐震設計の概要」と日本建築学会「保有水平耐力評価時の"
        "チェック項目」による。両文献に式の記載がないものは二次資料による。",
    )
    yield Text(
        "Drift and Rs are for a fixed base. Where a stated value and the members both give a quantity, "
        "the worse is used.",
        "層間変形角と剛性率は基礎固定として求めた。入力値と部材の両方から求まる量は、不利な方を用いた。",
    )
    if result.pushovers:
        limit = f"1/{1 / settings.capacity_drift_angle:.0f}"
        yield Text(
            f"Qu is the storey shear in the pushover when a storey first reaches a drift angle of {limit}, "
            "or a member first fails in shear. The floors do not twist in it.",
            f"Qu は、増分解析でいずれかの層が層間変形角 {limit} に達した時点、または最初のせん断破壊時点の"
            "層せん断力とした。床の回転は考慮していない。",
        )
    if not len(result.members):
        return
    yield Text(
        "The members are read twice. Qu counts a column's face bars and the listed walls of 120 mm or more. "
        "Shear demand and ranks also count side bars, thin walls and those that a stated clear height tells "
        "of, and take the worse reading. So do the drift, Rs and Re.",
        "Qu には柱の引張側主筋と厚さ 120 mm 以上の入力された壁を算入した。せん断設計と部材種別は、中段筋・"
        "薄い壁・内法高さの指定による壁も算入した場合と比べて不利な方とした。"
        "層間変形角・剛性率・偏心率も同様である。",
    )
    if nodal := result.nodal_directions:
        yield Text(
            f"Along {' and '.join(nodal)}, columns have Muto's D-value and bend about their mid-height, "
            "and each "
            "stack of walls is a cantilever. Forces at the mechanism come from nodal distribution in both "
            "senses, with varied axial forces and no uplift.",
            f"{'・'.join(nodal)} 方向の柱の剛性は武藤の D 値法（反曲点は階高の中央）により、"
            "連層壁は片持ち梁とした。"
            "メカニズム時の応力は正負両方向の節点振り分け法による（変動軸力を考慮、浮上りなし）。",
        )
    if framed := result.frame_directions:
        yield Text(
            f"Along {' and '.join(framed)}, drift and first-stage forces come from the elastic frame. "
            "Qu and the "
            "forces at the mechanism come from its pushover in both senses, with varied axial forces and no "
            "uplift. Outside the mechanism, ranks take the larger shear of that and of nodal distribution.",
            f"{'・'.join(framed)} 方向の層間変形角と一次設計の応力は骨組の弾性解析、Qu とメカニズム時の応力は"
            "正負両方向の増分解析による（変動軸力を考慮、浮上りなし）。"
            "崩壊層以外の部材種別は、節点振り分け法と比べて大きい方のせん断力で定めた。",
        )
    formula = (
        Text("mean", "平均式（0.068）")
        if settings.shear_formula == "mean"
        else Text("minimum", "下限式（0.053）")
    )
    yield Text(
        f"Main bars up to SD390 yield at {settings.steel_factor:g} times their specified strength, "
        "and shear strength "
        f"follows the {formula.en} formula. The mechanism guarantee takes upper-bound steel and "
        f"1.8 times the slab bars, with a margin of {settings.guarantee_margin:g}.",
        f"SD390 以下の主筋の強度は規格値の {settings.steel_factor:g} 倍、せん断強度は{formula.ja}による。"
        "機構保証設計は"
        f"上限強度と 1.8 倍のスラブ筋を用い、余裕度は {settings.guarantee_margin:g} とした。",
    )
    yield Text(
        "First-stage forces are held against the AIJ's short-term allowable ones, and joints against its "
        "ultimate strength. A member without the shear margin has rank D.",
        "一次設計の応力は RC 規準の短期許容値、柱梁接合部は学会指針のせん断終局強度と比較した。"
        "せん断余裕度を満たさない部材は種別 D とした。",
    )
    if settings.group_d == "any-brittle-member":
        yield Text(
            "One member of rank D makes its group D.", "種別 D の部材が 1 つでもあれば部材群を D とした。"
        )
    else:
        yield Text(
            "A member of rank D makes its group D only if its failure is a local collapse.",
            "種別 D の部材は、局部崩壊を生じる場合に限り部材群を D とした。",
        )

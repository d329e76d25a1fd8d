"""The headings, cell words and assumptions in the report of `simsys compare`."""

from collections.abc import Iterator

from simsys.design.comparison.demand import SCALES
from simsys.design.comparison.run import Comparison
from simsys.language import Text
from simsys.report.assessment import summary
from simsys.report.checks import check_wording
from simsys.report.common import building_tables
from simsys.report.design_chart.placement import CHANCE_HEADINGS, CHANCE_MEANING
from simsys.wpc.wall_springs import SPRING_ASSUMPTIONS

_SYMBOLS = {
    "cb": "CB", "cs": "CS", "kg": "kG", "fh": "Fh", "is_over_iso": "Is/Iso", "sd_m": "Δ (m)",
    "sa_m_s2": "Sa (m/s²)", "secant_period_s": "Ts (s)", "equivalent_mass_t": "Mu (t)", "damping": "h",
}  # fmt: skip
HEADINGS = {
    **check_wording.HEADINGS,
    **building_tables.HEADINGS,
    **summary.HEADINGS,
    **{column: Text(symbol, symbol) for column, symbol in _SYMBOLS.items()},
    "static": Text("Static", "静的判定"),
    "dynamic": Text("Dynamic", "動的判定"),
    "basis": Text("From", "根拠"),
    "agreement": Text("Agreement", "両判定"),
    "limit": Text("Nearest limit", "支配する制限"),
    "failure_ratio": Text("Drift / that at failure", "変形 / 破壊時変形"),
    "shear_kN": Text("Dynamic Q (kN)", "応答 Q (kN)"),
    "static_shear_kN": Text("Static Q (kN)", "設計用 Q (kN)"),
    "shear_over_static": Text("Dynamic / static", "応答 / 設計用"),
    "dynamic_ai": Text("Dynamic Ci/C1", "応答 Ci/C1"),
    "overturning_kNm": Text("Dynamic M (kN·m)", "応答 M (kN·m)"),
    "static_overturning_kNm": Text("Static M (kN·m)", "設計用 M (kN·m)"),
    "qun_overturning_kNm": Text("M at Qun (kN·m)", "Qun 時 M (kN·m)"),
    "qu_overturning_kNm": Text("M at Qu (kN·m)", "Qu 時 M (kN·m)"),
    "static_drift_angle": Text("Static drift angle", "一次設計時"),
    "estimated_drift_angle": Text("Estimate", "推定値"),
    "concentration": Text("Dynamic concentration", "応答の集中率"),
    "static_concentration": Text("Static concentration", "静的な集中率"),
    "strength_scale": Text("Strength scale", "耐力倍率"),
    "outcome": Text("Outcome", "結果"),
    "ds": Text("Table's Ds", "告示の Ds"),
    "provided_ds": Text("Provided Ds", "保有 Ds"),
    "demanded_qu_kN": Text("Demanded Qu (kN)", "要求 Qu (kN)"),
    "demanded_ds_fes": Text("Demanded Ds·Fes", "要求 Ds·Fes"),
    "demanded_ds": Text("Demanded Ds", "要求 Ds"),
    "motion": Text("Code spectrum", "告示スペクトル"),
    "demand_m_s2": Text("Demand (m/s²)", "要求 Sa (m/s²)"),
    "cs_cracking": Text("CS at cracking", "ひび割れ時 CS"),
    "case": Text("Case, published lines", "分類（講演の値）"),
    "derived_case": Text("Case, derived lines", "分類（導出値）"),
    "governs": Text("Governs", "先行する破壊形式"),
    "borne_out": Text("Borne out", "応答と整合"),
    "corner": Text("Ductility from", "塑性率の基準"),
    **CHANCE_HEADINGS,
}
_JAPANESE = {
    "routes": "計算ルート", "capacity-only": "Qu ≥ Qun のみ", "index": "Is 値", "undecided": "判定不能",
    "drift": "層間変形角", "ductility": "塑性率", "failure": "部材の破壊", "found": "算定",
    "below-range": "探索範囲未満", "above-range": "探索範囲超", "none-in-range": "範囲内になし",
    "no-strength": "耐力の入力なし", "no-intersection": "交点なし", "members": "部材", "wpc-walls": "WPC 壁",
    "springs": "層のばね", "as-given": "原波", "scaled": "指定値",
    "level-1": "レベル 1", "level-2": "レベル 2",
}  # fmt: skip
WORDS = {english: Text(english, japanese) for english, japanese in _JAPANESE.items()}
WORD_COLUMNS = ("basis", "agreement", "limit", "outcome", "level")

_STRENGTHS = {
    "members": Text(
        "From members, CB sums the columns' and walls' shears at the flexural mechanism, and CS their "
        "ultimate shear strengths Qsu. The shear failure of a beam or of a single member does not show in "
        "these sums.",
        "部材による CB は曲げ降伏メカニズム時の柱・壁のせん断力の和、CS はせん断終局強度 Qsu の和である。"
        "梁や個々の部材のせん断破壊はこの和には現れない。",
    ),
    "wpc-walls": Text(
        "From WPC walls, CB sums Qmu, and CS the lesser of the ultimate strengths Qsu and Qhu of each wall.",
        "WPC 壁による CB は Qmu の和、CS は各壁の終局強度 Qsu と Qhu の小さい方の和である。",
    ),
    "springs": Text(
        "From springs, a storey with an origin-oriented or failing spring gives CS, when the first such "
        "spring reaches its second corner or fails. Any other storey gives CB, read like Qu. A strength "
        "that the springs lack is not assumed: the case holds only if that strength is the higher one.",
        "層のばねによる場合、原点指向形または破壊点をもつばねのある層から CS（そのばねが最初に第 2 "
        "折点か破壊点に達する時点）を、その他の層から CB（Qu と同じ時点）を求める。"
        "ばねにない強度は仮定せず、分類はその強度が他方を上回る場合に限り成り立つ。",
    ),
}
_OWN = (
    Text(
        f"The demanded strength scales every cracking and yield force alike, from {SCALES[0]:g} to "
        f"{SCALES[1]:g} times, and holds stiffness, damping and the drifts at failure. It is the least scale "
        "from which on every stronger building that was tried meets the limits under every record.",
        "要求耐力は、剛性・減衰・破壊時変形を固定し、全ばねのひび割れ耐力と降伏耐力を一律に "
        f"{SCALES[0]:g}～{SCALES[1]:g} 倍して求める。"
        "それ以上の倍率で試したすべての建物が全波で制限値を満たす最小の倍率とする。",
    ),
    Text(
        "The capacity-spectrum drift is an estimate, not the legal limit-strength calculation. It takes the "
        "pushover under Ai up to the first failure or a drift angle of 1/20, the code spectrum with the "
        "simplified Gs, and h = 0.25 (1 − 1/√μ) + 0.05, where μ is Δ over what it would be if no storey "
        "drifted past its yield.",
        "等価線形化法による変形は推定値であり、法令上の限界耐力計算ではない。Ai "
        "分布の増分解析（最初の破壊または層間変形角 1/20 まで）、略算 Gs による告示スペクトル、h = 0.25 (1 "
        "− 1/√μ) + 0.05を用いる。μ は、各層の変形を降伏変位で頭打ちにした Δ に対する比である。",
    ),
    Text(
        "CB and CS are the base shear coefficients at which the weakest storey reaches each strength under "
        "Ai. CS is an ultimate strength, whereas the lecture derived CE for the walls' cracking. The "
        "derived lines come from these records, with the oscillators of the study aoyama. The chart is "
        "meant for low and mid-rise buildings.",
        "CB と CS は、Ai 分布のもとで最も弱い層が各強度に達するときのベースシア係数である。CS "
        "は終局強度であるが、講演の CE は壁のひび割れ強度に対して導かれている。"
        "導出値は本計算の地震動とスタディ aoyama の 1 質点系による。分類図は中低層建物を対象とする。",
    ),
)


def assumptions(result: Comparison) -> Iterator[Text]:
    yield from building_tables.dynamic_assumptions(result.peaks[result.main_level.name])
    yield from _OWN
    yield CHANCE_MEANING
    yield from (_STRENGTHS[basis] for basis in result.chart.cases["basis"].unique())
    if {"rare", "very-rare"} & result.peaks.keys():
        yield Text(
            "Code waves take the phase of each record, and fit the spectrum with Z and the simplified Gs.",
            "告示波は各地震動の位相を用い、Z と略算 Gs を乗じたスペクトルに適合させた。",
        )
    if result.wall_limits is not None:
        yield from SPRING_ASSUMPTIONS
    yield from check_wording.assumptions(result.static)

"""What only an engineer can judge. These items are listed, and never passed."""

from collections.abc import Iterator, Sequence

from simsys.checks.conditions.rows import Condition, Row, checklist, routes_text
from simsys.checks.quantities import DirectionSurvey
from simsys.formulas.routes import ROUTES, ROUTES_2
from simsys.language import Text

_DEFORMING, _DUCTILE, _THIRD = (*ROUTES_2, "3"), ("2-3", "3"), ("3",)

# The key, the clause, the routes, the feature that brings the item up (None for always), and its wording.
_ITEMS: Sequence[tuple[str, Text, Sequence[str], str | None, str, str]] = (
    ("allowable-stress", routes_text("3.3"), ROUTES, None,
     "Allowable-stress design in bending, axial force and bond, serviceability and roofing are done apart.",
     "曲げ・軸力・付着の許容応力度設計、使用上の支障の防止、屋根ふき材等の検討は別途行う。"),
    ("n-for-low-buildings", routes_text("5.2(1)②"), ("1",), "low",
     "Up to four storeys n = 2.0 is desirable in the design shear; the least value, 1.5, was used.",
     "4 階建以下では設計用せん断力の n は 2.0 が望ましい（下限の 1.5 で計算した）。"),
    ("finishes", routes_text("6.2(1)"), _DEFORMING, "relaxed-drift",
     "A drift of 1/120 does no marked damage to any part of the building.",
     "層間変形角 1/120 で建築物の部分に著しい損傷が生じない。"),
    ("edge-drift", routes_text("6.2(1)"), _DEFORMING, "unseen-twist",
     "Drift was checked at the centre of rigidity. The members that twist moves most also meet the limit.",
     "層間変形角は剛心位置で検定した。ねじれによる変位が最大の部材位置でも制限値を満たす。"),
    ("rigid-floors", routes_text("6.4(2)"), _DEFORMING, None,
     "The floors are rigid in plan, as the eccentricity ratio assumes.",
     "偏心率の前提である剛床仮定が成り立つ。"),
    ("secondary-walls", checklist("1-5(a)"), ROUTES, None,
     "Spandrel, hanging, wing and partition walls are modelled, or are separated from the frame.",
     "腰壁・垂れ壁・そで壁・方立て壁は、モデル化するか架構から有効に分離する。"),
    ("ignored-walls", checklist("1-5(b)"), ROUTES, "other-walls",
     "Walls that are not bearing walls, or whose opening is too large, were given no stiffness or strength.",
     "耐力壁以外の壁と開口の大きい壁は剛性・耐力に算入していない。その影響を検討する。"),
    ("spandrels", checklist("1-5(a)"), _DEFORMING, "spandrels",
     "Where a clear height is stated, the beams with their spandrel walls are rigid and outlast the column.",
     "内法高さを指定した柱では、腰壁・垂れ壁付きの梁が剛で、柱より先に降伏しない。"),
    ("unbraced-columns", checklist("1-4(a)"), ROUTES, "unbraced",
     "Some column's head has no beam along the load, so it takes no moment there. No beam was forgotten.",
     "加力方向の梁がなく柱頭モーメントを負担しない柱がある。梁の入力漏れでないことを確かめる。"),
    ("analysis-model", checklist("1-3, 1-4(a), 1-5(c)"), _THIRD, None,
     "The model suits the structure, and the hinges of boundary and short beams can turn as far as needed.",
     "解析モデルが架構に適し、境界梁・短スパン梁のヒンジ部の回転角が過大でない。"),
    ("stated-capacity", checklist("1-1, 1-2"), _THIRD, "stated-capacity",
     "The stated Qu is for the Ai shape, in both senses, at about 1/100 drift or the first brittle failure.",
     "入力した Qu が、Ai 分布・正負両方向で、概ね 1/100 または最初の脆性破壊時点の値である。"),
    ("stated-groups", checklist("2-1, 2-2"), _THIRD, "stated-groups",
     "The stated groups and walls' share come from the final mechanism under the Ai shape.",
     "入力した部材群種別と βu が、Ai 分布による最終崩壊形に基づく。"),
    ("column-base", checklist("1-4(c)"), _THIRD, None,
     "The feet of the ground storey's columns are held as modelled, given the beams and basement below.",
     "1 階柱脚の境界条件が、基礎梁・地下階との連続性に照らして適切である。"),
    ("uplift", checklist("1-1(b), 1-4(b), 1-6-3(3), 2-2(c)"), _THIRD, None,
     "No uplift was assumed. The real resistance to overturning is not too small (Co of about 0.3).",
     "浮上りは生じないものとした。実際の転倒抵抗強度が過小でない（Co = 0.3 程度以上）。"),
    ("foundation", routes_text("7.2(2)f-h"), _THIRD, None,
     "Foundations and basements, and vertical and long-term load on long spans and pilotis, are considered.",
     "基礎・地下構造の耐力、大スパンやピロティでの上下動と長期荷重の影響を考慮する。"),
    ("penthouse", checklist("1-4(d)"), _THIRD, None,
     "Any penthouse has its own capacity, and its forces reach the storeys below.",
     "塔屋等に保有水平耐力を与え、その応力を下階へ伝達する。"),
    ("piloti", routes_text("7.2(2)h"), _DEFORMING, "piloti",
     "A wall stops above the ground. Its support is taken as rigid and the forces in it are approximate.",
     "下階で抜ける壁がある。その支持部は剛と仮定し、直下の柱の応力は略算である。"),
    ("wall-details", checklist("1-6-3(2)(c)(d)"), _THIRD, "walls",
     "The openings suit the reduction factor and are reinforced; walls in shear have the recommended frame.",
     "開口が低減率の適用範囲内で補強されており、せん断型の壁の付帯ラーメンが推奨条件を満たす。"),
    ("cross-beams", routes_text("7.2(2)j"), _THIRD, "walls",
     "Beams across a wall were not counted. They hold it down, and so raise its shear at the mechanism.",
     "直交梁の押さえ効果は算入していない。メカニズム時の壁のせん断力はその分増える。"),
    ("flexural-overstrength", checklist("1-6-1(1)(c), 1-6-2(1)(c)"), _DUCTILE, None,
     "Slab bars, and a column's bars between its faces, do not make the flexural strengths too low.",
     "スラブ筋や柱の中段筋により、曲げ強度を過小評価していない。"),
    ("bond-and-confinement", routes_text("7.3(1)①, 7.3(4)"), _DUCTILE, None,
     "No member splits in bond or crushes, and the hinges are confined for the rotation that Ds implies.",
     "付着割裂破壊・圧縮破壊が生じず、ヒンジ部が Ds に見合う回転能力を持つ。"),
    ("guarantee-margin", checklist("1-8(b)"), _THIRD, None,
     "The margin on the mechanism-guarantee shear suits Ds: the smaller Ds, the larger the margin.",
     "機構保証設計のせん断余裕度が Ds に見合う（Ds が小さいほど大きくする）。"),
    ("bent-bars", routes_text("7.3(3)b"), _THIRD, None,
     "Bottom beam bars that end in a joint are bent upward.",
     "柱梁接合部に折曲げ定着する梁下端筋は上向きに曲げる。"),
    ("brittle-members", checklist("2-3(b)"), _THIRD, "local-collapse",
     "The members around each brittle one that is left out of its group can carry its vertical load.",
     "部材群の判定で無視した脆性部材の鉛直力を、周辺部材が代わって支持できる。"),
)  # fmt: skip


def _features(along: DirectionSurvey) -> dict[str, bool]:
    layout, settings = along.layout, along.settings
    heads = (column.nodes[1] for column in layout.columns)
    return {
        "low": len(along.stated) <= 4,
        "relaxed-drift": settings.drift_limit == "1/120",
        "unseen-twist": any(map(along.may_twist_unseen, along.survey.numbers)),
        "other-walls": bool(layout.other_walls),
        "spandrels": any(column.spandrels for column in layout.columns),
        "unbraced": any(head not in layout.beams_at and head not in layout.held for head in heads),
        "stated-capacity": any(own.capacity_kN for own in along.stated),
        "stated-groups": any(own.frame_group or own.wall_group for own in along.stated),
        "piloti": any(stack[0].storey > 1 for stack in layout.stacks),
        "walls": bool(layout.walls) or any(own.wall_area_mm2 or own.wall_group for own in along.stated),
        "local-collapse": settings.group_d == "local-collapse",
    }


def judgement_rows(directions: Sequence[DirectionSurvey]) -> Iterator[Row]:
    present = {None, *(name for along in directions for name, found in _features(along).items() if found)}
    for key, clause, routes, feature, en, ja in _ITEMS:
        if feature in present:
            yield Condition(key, Text(en, ja), clause, routes).row("engineer")

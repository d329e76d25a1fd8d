"""What only an engineer can judge. These items are listed, and never passed."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from simsys.checks.conditions.bending import stated_moment
from simsys.checks.conditions.rows import checklist, routes_text
from simsys.checks.direction import LoadDirection
from simsys.formulas.routes import ROUTES, ROUTES_2
from simsys.language import Text

_DEFORMING, _DUCTILE, _THIRD = (*ROUTES_2, "3"), ("2-3", "3"), ("3",)


class Judgement(NamedTuple):
    key: str
    clause: Text
    routes: Sequence[str]
    subject: Text  # stands beside each of those routes' verdicts
    wording: Text
    arises: Callable[[LoadDirection], object] = lambda along: True


def _low(along: LoadDirection) -> bool:
    return len(along.whole.numbers) <= 4


def _relaxed_drift(along: LoadDirection) -> bool:
    return along.settings.drift_limit == "1/120"


def _unseen_twist(along: LoadDirection) -> bool:
    return any(map(along.sway.may_twist_unseen, along.whole.numbers))


def _slits(along: LoadDirection) -> bool:
    return bool(along.layout.slit_walls)


def _spandrels(along: LoadDirection) -> bool:
    return any(column.in_unlisted_walls for column in along.layout.columns)


def _unbraced(along: LoadDirection) -> bool:
    heads = (column.nodes[1] for column in along.layout.columns if not column.pinned[1])
    return any(head not in along.layout.beams_at and head not in along.layout.held for head in heads)


def _no_long_term_moments(along: LoadDirection) -> bool:
    return any(stated_moment(each) is None for each in (*along.layout.columns, *along.layout.beams))


def _stated_capacity(along: LoadDirection) -> bool:
    return any(own.capacity_kN for own in along.stated)


def _stated_groups(along: LoadDirection) -> bool:
    return any(own.frame_group or own.wall_group for own in along.stated)


def _stated_re(along: LoadDirection) -> bool:
    return any(number not in along.whole.plans for number in along.whole.numbers) and bool(
        along.layout.members
    )


def _piloti(along: LoadDirection) -> bool:
    return any(stack[0].storey > 1 and along.is_in_storeys(stack[0]) for stack in along.layout.stacks)


def _walls(along: LoadDirection) -> bool:
    return bool(along.layout.walls) or any(own.wall_area_mm2 or own.wall_group for own in along.stated)


def _local_collapse(along: LoadDirection) -> bool:
    return along.settings.group_d == "local-collapse"


JUDGEMENTS = (
    Judgement("long-term-moments", routes_text("3.3"), ROUTES,
      Text("long-term moments", "長期曲げモーメント"), Text(
        "Where no long-term moment is given, allowable bending also holds with it.",
        "長期曲げモーメントの入力がない部材は、それを加えても短期許容曲げモーメント以下である。",
    ), _no_long_term_moments),
    Judgement("stated-re", routes_text("6.4(1)"), _DEFORMING, Text("Re", "偏心率"), Text(
        "The members make no whole plan, so Re is as stated. It counts the secondary walls.",
        "部材から平面を構成できないため、偏心率は入力値による。その値は二次壁を考慮している。",
    ), _stated_re),
    Judgement("allowable-stress", routes_text("3.3"), ROUTES,
      Text("long-term stress and bond", "長期応力・付着"), Text(
        "Long-term, mid-span, biaxial and bond stresses, serviceability and roofing are checked apart.",
        "長期荷重時・梁中央・二軸曲げ・付着の検定、使用上の支障の防止、屋根ふき材等の検討は別途行う。",
    )),
    Judgement("n-for-low-buildings", routes_text("5.2(1)②"), ("1",), Text("n = 2", "n = 2"), Text(
        "Up to four storeys n = 2.0 is desirable in the design shear; the least value, 1.5, was used.",
        "4 階建以下では設計用せん断力の n は 2.0 が望ましい（下限の 1.5 で計算した）。",
    ), _low),
    Judgement("finishes", routes_text("6.2(1)"), _DEFORMING,
      Text("finishes at 1/120", "1/120 での仕上げ"), Text(
        "A drift of 1/120 does no marked damage to any part of the building.",
        "層間変形角 1/120 で建築物の部分に著しい損傷が生じない。",
    ), _relaxed_drift),
    Judgement("edge-drift", routes_text("6.2(1)"), _DEFORMING,
      Text("drift at the edges", "外周の層間変形角"), Text(
        "Drift was checked at the centre of rigidity. The members that twist moves most also meet the limit.",
        "層間変形角は剛心位置で検定した。ねじれによる変位が最大の部材位置でも制限値を満たす。",
    ), _unseen_twist),
    Judgement("rigid-floors", routes_text("6.4(2)"), _DEFORMING, Text("rigid floors", "剛床"), Text(
        "The floors are rigid in plan, as the eccentricity ratio assumes.",
        "偏心率の前提である剛床仮定が成り立つ。",
    )),
    Judgement("secondary-walls", checklist("1-5(a)"), ROUTES, Text("walls not listed", "未入力の壁"), Text(
        "Every RC wall is listed, or is separated from the frame.",
        "RC 壁は全て入力されているか、架構から有効に分離されている。",
    )),
    Judgement("slits", checklist("1-5(b)"), ROUTES, Text("slits", "スリット"), Text(
        "The slits are wide enough for the drift at the mechanism, and the slit walls do not fall out.",
        "スリットの幅がメカニズム時の変形に対して十分で、壁が面外に脱落しない。",
    ), _slits),
    Judgement("spandrels", checklist("1-5(a)"), _DEFORMING,
      Text("walls at stated clear heights", "内法高さを決める壁"), Text(
        "The walls that a stated clear height tells of lie half above and half below it.",
        "内法高さを指定した柱の腰壁と垂れ壁は、高さが等しいものとした。",
    ), _spandrels),
    Judgement("unbraced-columns", checklist("1-4(a)"), ROUTES,
      Text("columns without beams", "梁のない柱"), Text(
        "Some column's head has no beam along the load, so it takes no moment there. No beam was forgotten.",
        "加力方向の梁がなく柱頭モーメントを負担しない柱がある。梁の入力漏れでないことを確かめる。",
    ), _unbraced),
    Judgement("analysis-model", checklist("1-3, 1-4(a), 1-5(c)"), _THIRD,
      Text("hinge rotations", "ヒンジの回転角"), Text(
        "The model suits the structure, and the hinges of boundary and short beams can turn as far as "
        "needed.",
        "解析モデルが架構に適し、境界梁・短スパン梁のヒンジ部の回転角が過大でない。",
    )),
    Judgement("stated-capacity", checklist("1-1, 1-2"), _THIRD, Text("the stated Qu", "入力した Qu"), Text(
        "The stated Qu is for the Ai shape, in both senses, "
        "at about 1/100 drift or the first brittle failure.",
        "入力した Qu が、Ai 分布・正負両方向で、概ね 1/100 または最初の脆性破壊時点の値である。",
    ), _stated_capacity),
    Judgement("stated-groups", checklist("2-1, 2-2"), _THIRD,
      Text("the stated groups", "入力した部材群種別"), Text(
        "The stated groups and walls' share come from the final mechanism under the Ai shape.",
        "入力した部材群種別と βu が、Ai 分布による最終崩壊形に基づく。",
    ), _stated_groups),
    Judgement("column-base", checklist("1-4(c)"), _THIRD, Text("column bases", "柱脚"), Text(
        "The feet of the ground storey's columns are held as modelled, given the beams and basement below.",
        "1 階柱脚の境界条件が、基礎梁・地下階との連続性に照らして適切である。",
    )),
    Judgement("uplift", checklist("1-1(b), 1-4(b), 1-6-3(3), 2-2(c)"), _THIRD, Text("uplift", "浮上り"), Text(
        "No uplift was assumed. The real resistance to overturning is not too small (Co of about 0.3).",
        "浮上りは生じないものとした。実際の転倒抵抗強度が過小でない（Co = 0.3 程度以上）。",
    )),
    Judgement("foundation", routes_text("7.2(2)f-h"), _THIRD,
      Text("foundations and long spans", "基礎・大スパン"), Text(
        "Foundations and basements, and vertical and long-term load on long spans and pilotis, "
        "are considered.",
        "基礎・地下構造の耐力、大スパンやピロティでの上下動と長期荷重の影響を考慮する。",
    )),
    Judgement("penthouse", checklist("1-4(d)"), ROUTES,
      Text("any penthouse's supports", "塔屋の応力伝達"), Text(
        "Any penthouse holds only stairs, lifts and the like, and its own forces reach the storeys below.",
        "塔屋の用途は階段室・昇降機塔等に限られ、その応力は下の層へ伝達される。",
    )),
    Judgement("piloti", routes_text("7.2(2)h"), _DEFORMING,
      Text("supports of piloti walls", "ピロティの壁の支持部"), Text(
        "A wall stops above the ground. Its lower edge is taken as a rigid beam, and is not checked.",
        "下階で抜ける壁がある。その下端は剛な梁と仮定し、検定していない。",
    ), _piloti),
    Judgement("wall-details", checklist("1-6-3(2)(c)(d)"), _THIRD,
      Text("bars around openings", "開口補強"), Text(
        "The openings suit the reduction factor and are reinforced; "
        "walls in shear have the recommended frame.",
        "開口が低減率の適用範囲内で補強されており、せん断型の壁の付帯ラーメンが推奨条件を満たす。",
    ), _walls),
    Judgement("cross-beams", routes_text("7.2(2)j"), _THIRD, Text("cross beams", "直交梁"), Text(
        "Beams across a wall were not counted. They hold it down, and so raise its shear at the mechanism.",
        "直交梁の押さえ効果は算入していない。メカニズム時の壁のせん断力はその分増える。",
    ), _walls),
    Judgement("flexural-overstrength", checklist("1-6-1(1)(c)"), _DUCTILE,
      Text("slab bars", "スラブ筋"), Text(
        "All the slab bars are given, so that the beams' flexural strengths are not too low.",
        "スラブ筋が入力されており、梁の曲げ強度を過小評価していない。",
    )),
    Judgement("bond-and-confinement", routes_text("7.3(1)①, 7.3(4)"), _DUCTILE,
      Text("bond splitting and confinement", "付着割裂・拘束"), Text(
        "No member splits in bond or crushes, and the hinges are confined for the rotation that Ds implies.",
        "付着割裂破壊・圧縮破壊が生じず、ヒンジ部が Ds に見合う回転能力を持つ。",
    )),
    Judgement("guarantee-margin", checklist("1-8(b)"), _THIRD,
      Text("the guarantee's margin", "機構保証の余裕度"), Text(
        "The margin on the mechanism-guarantee shear suits Ds: the smaller Ds, the larger the margin.",
        "機構保証設計のせん断余裕度が Ds に見合う（Ds が小さいほど大きくする）。",
    )),
    Judgement("bent-bars", routes_text("7.3(3)b"), _THIRD, Text("bent bars", "折曲げ定着"), Text(
        "Bottom beam bars that end in a joint are bent upward.",
        "柱梁接合部に折曲げ定着する梁下端筋は上向きに曲げる。",
    )),
    Judgement("brittle-members", checklist("2-3(b)"), _THIRD,
      Text("the load of brittle members", "脆性部材の鉛直力"), Text(
        "The members around each brittle one that is left out of its group can carry its vertical load.",
        "部材群の判定で無視した脆性部材の鉛直力を、周辺部材が代わって支持できる。",
    ), _local_collapse),
)  # fmt: skip


def judgements_of(directions: Sequence[LoadDirection]) -> list[Judgement]:
    return [each for each in JUDGEMENTS if any(map(each.arises, directions))]

"""The headings of a table of storeys. They read [direction] [spring] name [unit], in any of several rows."""

import re
import unicodedata
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from pydantic import BaseModel

from simsys.building.building import Direction, Storey
from simsys.building.dampers import Damper
from simsys.building.storey_springs import Coupling, ShearFailure, Spring
from simsys.errors import InputError
from simsys.inputs.directions import without_axis
from simsys.inputs.heading_rows import Heading
from simsys.inputs.heading_units import readings, squash
from simsys.inputs.headings import UNUSED, Column, UnitError, columns_of, match_heading
from simsys.language import Text

ULTIMATE = "qu_kN"  # a skeleton's third point, or the storey's capacity
ANY_AXIS = "*"  # leads the key of a column whose heading names no direction
MASS, CARRIED_WEIGHT = "mass_kg", "carried_weight_kN"

_ALIASES = {
    "height_m": ("storey height", "story height", "階高", "構造階高", "層高", "h", "hi"),
    "weight_kN": (
        *("storey weight", "story weight", "floor weight", "seismic weight", "W", "Wi"),
        *(
            "重量",
            "層重量",
            "階重量",
            "各階重量",
            "各層重量",
            "地震用重量",
            "地震時重量",
            "質点重量",
            "建物重量",
        ),
    ),
    "penthouse": ("塔屋",),
    "isolation": ("免震", "免震層"),
    "damping_ratio": ("減衰定数",),
    "gap_m": ("クリアランス",),
    "hysteretic_damper": ("履歴ダンパー",),
    "lower_factor": ("下限倍率",),
    "upper_factor": ("上限倍率",),
    "wall_area_mm2": ("壁断面積", "耐力壁断面積", "耐震壁断面積", "Aw"),
    "column_area_mm2": ("柱断面積", "Ac"),
    "eccentricity_ratio": ("偏心率", "Re"),
    "frame_group": ("柱梁種別", "フレーム種別", "柱梁群種別"),
    "wall_group": ("壁種別", "耐力壁種別", "壁群種別"),
    "wall_share": ("壁負担率", "耐力壁負担率", "βu", "beta_u"),
    "capacity_kN": ("保有水平耐力",),
    "damper_kNs_m": ("ダンパー", "減衰係数"),
    "bending_stiffness_kNm2": ("曲げ剛性", "EI"),
    "name": ("ばね", "バネ", "ばね名", "spring"),
    "rule": (
        "hysteresis",
        "hysteresis rule",
        "復元力特性",
        "復元力モデル",
        "履歴則",
        "履歴特性",
        "履歴モデル",
    ),
    "stiffness_kN_m": (
        *(
            "initial stiffness",
            "K",
            "K0",
            "K1",
            "Ki",
            "Ke",
            "剛性",
            "初期剛性",
            "弾性剛性",
            "せん断剛性",
            "層剛性",
        ),
        *("水平剛性", "第1剛性", "第一剛性", "1次剛性", "一次剛性", "第1勾配"),
    ),
    "cracking_kN": ("cracking strength", "Qc", "Qcr", "ひび割れ", "ひび割れ点", "ひびわれ", "ひび割れ時"),
    "yield_kN": ("yield strength", "Qy", "降伏", "降伏点", "降伏時"),
    "alpha_y": ("降伏点剛性低下率", "降伏時剛性低下率", "剛性低下率", "αy", "Ky/K1"),
    "post_yield_ratio": ("降伏後剛性比", "降伏後剛性低下率"),
    "unloading_exponent": ("除荷剛性低下指数", "除荷時剛性低下指数", "除荷指数", "γ"),
    "negative_ratio": ("負側と正側の耐力比",),
    "slip_exponent": ("スリップ剛性低下指数",),
    "reloading_ratio": ("再載荷剛性比",),
    "cyclic_loss": ("半サイクルの耐力低下率",),
    "cyclic_exponent": ("耐力低下の指数",),
}
_FORCE = ("Q", "荷重", "せん断力", "層せん断力", "耐力", "せん断耐力", "強度", "force", "shear", "strength")
_DRIFT = ("δ", "d", "delta", "変位", "変形", "層間変位", "層間変形", "drift", "displacement")
_RATIO = (
    "剛性比",
    "剛性低下率",
    "剛性倍率",
    "ratio",
    "stiffness ratio",
    *(f"{s}{n}" for s in "αβ" for n in " 123"),
)
_BESIDE = {
    "cracking_kN": (*_FORCE, "Q1"),
    "yield_kN": (*_FORCE, "Q1", "Q2"),
    "capacity_kN": ("Qu",),
    "unloading_exponent": ("γ", "β", "α"),
    "post_yield_ratio": ("K3/K1", *_RATIO),
    "damper_kNs_m": ("C",),
}
_OF_STOREY = (
    Column("storey", "text", ("label",), beside=("No", "名称")),
    Column("direction", "text"),
    Column(MASS, aliases=("storey mass", "story mass", "質量", "層質量", "各階質量", "m", "mi")),
    Column(
        CARRIED_WEIGHT,
        aliases=(
            "ΣW",
            "ΣWi",
            "∑W",
            "∑Wi",
            "sum W",
            "cumulative weight",
            "支持重量",
            "累計重量",
            "累積重量",
            "累加重量",
        ),
        beside=("重量", "W", "Wi"),
    ),
)
# What offices print beside the model, and simsys works out itself or has no use for.
_DERIVED = re.compile(
    r"[aαc]i|qi|qud|qun|ds|fes?|fs|rs|rt|[σ∑]hi?|[σ∑]mi?|w/?a|wi/?ai?|(?:重量|質量)?累[計積加](?:質量|高さ)?|標高|高さ|"
    r"地上高さ?|(?:床|延べ?床?)?面積a?|単位(?:面積)?重量(?:wi?a)?|(?:設計用)?(?:地震)?層せん断力(?:係数|分布係数)(?:[ac]i)?|"
    r"設計用(?:地震)?層?せん断力(?:q[id]?)?|剛性率(?:rs)?|用途|構造種別|質点(?:番号|no)?|floorarea|elevation|use"
)
_UNCLEAR_RATIO = re.compile(r"(?:剛性比|剛性低下率)?(?:[αβ]|alpha|beta)")
# Offices count slopes from 0 or from 1, so only its neighbour tells which slope such a ratio is of.
_NUMBERED_RATIOS = tuple(
    Column(f"{series}#{n}", aliases=tuple(name.format(n) for name in names), beside=("剛性比", "剛性低下率"))
    for series, names in {"α": ("α{}", "alpha{}"), "β": ("β{}", "beta{}"), "K0": ("K{}/K0",)}.items()
    for n in (1, 2, 3)
)
_UNCLEAR = Text(
    "offices mean different ratios by this symbol. Head the column K2/K1, K3/K1 or αy.",
    "この記号の意味は一通りでない。見出しを K2/K1、K3/K1 または αy とすること。",
)
_SPRING = re.compile(r"(?:spring|ばね|バネ)[\s._]*([1-9]\d?)?(?!\d)[\s._]*(.+)", re.I)
_NAMED_SPRING = re.compile(
    r"((?:フレーム|ラーメン|架構|主架構|骨組|耐震壁|耐力壁|壁|ブレース|(?:履歴|鋼材)?ダンパー|frame|wall|brace|damper))"
    r"(?:部分?|ばね|バネ)?[\s._]+(.+)",
    re.I,
)
_DAMPER = re.compile(
    r"(?:(?:oil|viscous)[\s._]*damper|(?:オイル|粘性)ダンパー?|damper|ダンパー?)[\s._]*([1-9]\d?)?(?!\d)[\s._]*(.+)",
    re.I,
)
_OF_DAMPER = {
    "kind": ("種類", "種別", "type"),
    "name": ("名称", "名"),
    "stiffness_kN_m": ("剛性", "直列剛性", "支持部材剛性", "series stiffness", "K", "Kd"),
    "coefficient_kNs_m": ("減衰係数", "1次減衰係数", "一次減衰係数", "damping coefficient", "C", "C1"),
    "relief_kN": ("リリーフ荷重", "リリーフ力", "relief force"),
    "post_relief_ratio": ("2次減衰比", "二次減衰比", "減衰係数比", "C2/C1"),
    "force_kN": ("減衰力",),
    "exponent": ("指数", "速度指数", "べき指数"),
    "inertance_t": ("慣性質量", "等価質量"),
    "lower_factor": ("下限倍率",),
    "upper_factor": ("上限倍率",),
}


class _Columns(NamedTuple):
    storey: list[Column]
    direction: list[Column]
    spring: list[Column]
    damper: list[Column]


def _skeleton_columns() -> list[Column]:
    """The other forms of a skeleton, which `skeleton_forms` turns into a spring's keys."""
    columns = []
    for n, kanji, word, marks in (
        (1, "一", "first", "cy"),
        (2, "二", "second", "yu"),
        (3, "三", "third", "u"),
    ):
        points = (
            *(
                f"第{each}{point}"
                for each in (n, kanji)
                for point in ("折点", "折れ点", "点", "折れ曲がり点")
            ),
            *(f"折点{n}", f"折れ点{n}", f"point {n}", f"break point {n}", f"{word} point"),
            *(("終局", "終局点", "終局時") if n == 3 else ()),
        )
        forces = (*points, f"第{n}耐力", f"P{n}")
        columns.append(Column(f"q{n}_kN", aliases=forces, beside=(*_FORCE, *(f"Q{mark}" for mark in marks))))
        drifts = (*points, f"δ{n}", f"delta{n}", *(("δu",) if n == 3 else ()))
        columns.append(Column(f"d{n}_m", aliases=drifts, beside=(*_DRIFT, *(f"δ{mark}" for mark in marks))))
        if n > 1:
            slopes = [f"{each}剛性" for each in (f"第{n}", f"第{kanji}", f"{n}次", f"{kanji}次")]
            slopes += [f"第{n}勾配", f"{word} stiffness", *(["ひび割れ後剛性"] if n == 2 else [])]
            columns.append(Column(f"k{n}_kN_m", aliases=tuple(slopes), beside=("剛性", "stiffness")))
            ratios = (
                f"K{n}/K1",
                *(slope + kind for slope in slopes for kind in ("比", "低下率")),
            )
            columns.append(Column(f"k{n}_ratio", aliases=ratios, beside=(*_RATIO, *slopes)))
    for key, mark, numbers in (("cracking", "c", "1"), ("yield", "y", "12")):
        names = (key, f"δ{mark}", f"d{mark}", f"delta {mark}", *_ALIASES[f"{key}_kN"][2 + (mark == "c") :])
        columns.append(Column(f"{key}_drift_m", aliases=names, beside=(*_DRIFT, *(f"δ{n}" for n in numbers))))
    return [
        *columns,
        Column("k3_over_k2", aliases=("K3/K2",), beside=_RATIO),
        Column(ULTIMATE),
        Column("post_yield_stiffness_kN_m", aliases=("降伏後剛性",), beside=("K2", "K3")),
    ]


@cache
def _columns() -> _Columns:
    def within(table: str, model: type[BaseModel]) -> list[Column]:
        return [replace(column, key=f"{table}.{column.key}") for column in columns_of(model)]

    return _Columns(
        [*_OF_STOREY, *(column for column in columns_of(Storey, _ALIASES) if column.key != "label")],
        columns_of(Direction, _ALIASES, _BESIDE) + within("coupling", Coupling),
        columns_of(Spring, _ALIASES, _BESIDE)
        + _skeleton_columns()
        + within("failure", ShearFailure)
        + list(_NUMBERED_RATIOS),
        columns_of(Damper, _OF_DAMPER),
    )


def match_storey_heading(heading: str) -> Column:
    """The column, with a key such as `height_m`, `x.wall_area_mm2` or `*.spring.2.yield_kN`."""
    text = unicodedata.normalize("NFKC", heading)
    readings_by_axis = [(ANY_AXIS, text)]  # first, because the y of αy is no direction
    for axis, rest in without_axis(text):
        readings_by_axis += [
            (axis, rest),
            *((axis, again) for same, again in without_axis(rest) if same == axis),
        ]
    faults = []
    for axis, rest in readings_by_axis:
        try:
            return _along(axis, rest)
        except InputError as error:
            faults.append(error)
    raise max(faults[1:2] + faults, key=lambda fault: isinstance(fault, UnitError))


def _of_damper(axis: str, text: str) -> Column | None:
    """A plain "damper" before a key that springs have too is a hysteretic one; a number makes it viscous."""
    if not (found := _DAMPER.fullmatch(text)):
        return None
    is_viscous = found[1] or not re.match("damper|ダンパ", text, re.I)
    try:
        column = match_heading(found[2], _columns().damper)
    except InputError:
        if is_viscous:
            raise
        return None
    if not is_viscous and column.key in Spring.model_fields:
        return None
    return replace(column, key=f"{axis}.damper.{found[1] or 1}.{column.key}")


def settle_ratios(headings: dict[int, Heading]) -> dict[int, Heading]:
    """Of a pair such as α1, α2 or K1/K0, K2/K0, the first is K2/K1 and the second K3/K1."""
    columns = {at: each.column for at, each in headings.items() if each.column and "#" in each.column.key}
    settled = dict(headings)
    for at, column in columns.items():
        series, _, n = column.key.rpartition("#")
        spring, _, symbol = series.rpartition(".")
        numbers = sorted({each.key[-1] for each in columns.values() if each.key[:-2] == series})
        if numbers not in (["1", "2"], ["2", "3"]) and (symbol != "K0" or len(numbers) > 1):
            settled[at] = replace(headings[at], column=None, fault=UnitError(_UNCLEAR))
            continue
        slope = int(n) + (numbers[0] == "1")
        pair = f"{symbol}{numbers[0]}, {symbol}{numbers[-1]}"
        reading = Text(
            f"{pair} are read as K2/K1, K3/K1. Offices differ in this: head the columns K2/K1 and K3/K1 to "
            "confirm it, or else αy or K3/K2.",
            f"{pair} は K2/K1、K3/K1 として読む。この記号の意味は一通りでないため、"
            "正しければ見出しを K2/K1、K3/K1 とし、異なれば αy や K3/K2 とすること。",
        )
        own = replace(column, key=f"{spring}.k{slope}_ratio")
        settled[at] = replace(headings[at], column=own, reading=None if symbol == "K0" else reading)
    return settled


def _along(axis: str, text: str) -> Column:
    known = _columns()
    try:
        column = match_heading(text, known.storey + known.direction + known.spring)
    except InputError as error:
        if column_of_damper := _of_damper(axis, text):
            return column_of_damper
        if found := _SPRING.fullmatch(text) or _NAMED_SPRING.fullmatch(text):
            column = match_heading(found[2], known.spring)
            return replace(column, key=f"{axis}.spring.{(found[1] or '1').lower()}.{column.key}")
        names = {each.name for each in readings(text)} | {squash(re.split(r"[(\[]", text)[0])}
        if not isinstance(error, UnitError) and any(map(_DERIVED.fullmatch, names)):
            return UNUSED
        if any(map(_UNCLEAR_RATIO.fullmatch, names)):
            raise UnitError(_UNCLEAR) from None
        raise
    if any(column.key == each.key for each in known.storey):
        return column
    if any(column.key == each.key for each in known.direction):
        return replace(column, key=f"{axis}.{column.key}")
    return replace(column, key=f"{axis}.spring.1.{column.key}")

"""The diagnosis (耐震診断) of a WPC building: Is against Iso, by level, direction and storey."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from simsys.building.building import AXES, Axis, Building
from simsys.building.wpc_keys import Wpc, WpcWall
from simsys.errors import InputError, warn
from simsys.formulas import loading
from simsys.formulas.tolerance import at_most
from simsys.language import Text
from simsys.units import KILO
from simsys.wpc import formulas
from simsys.wpc.basic_index import basic_index
from simsys.wpc.cautions import broken_walls, cautions, names
from simsys.wpc.walls import SENSES, Working, first_level, missing_keys, second_level, storey_facts

Rows = list[dict[str, Any]]
_PLACE = ["level", "direction", "storey"]
_DIAGNOSIS = [
    *_PLACE, "sense", "carried_weight_kN", "ai", "c", "e0_ductility", "e0_strength", "equation", "e0",
    "shape_index", "age_index", "is", "iso", "ratio", "ctu_sd", "ctu_sd_limit", "rank", "verdict", "missing",
]  # fmt: skip
_WALL = ["direction", "storey", "name", "count"]
_FIRST_LEVEL = [*_WALL, "area_mm2", "alpha", "gamma", "stress_N_mm2", "qu_kN", "c"]
_SECOND_LEVEL = [
    *_WALL, "sense", "axial_kN", "mu_kNm", "kb", "ks", "qmu_kN", "qsu_kN", "qhu_kN", "qu_kN", "failure_mode",
    "f", "c", "group",
]  # fmt: skip


@dataclass(frozen=True)
class SeismicIndex:
    """`diagnosis` has a row for each level, direction and storey, in the sense of loading that governs.

    Its `ratio` is Is/Iso. A wall's strengths are those of one wall, and its `c` that of all `count` of them.
    """

    building: Building
    diagnosis: pd.DataFrame
    first_level_walls: pd.DataFrame
    second_level_walls: pd.DataFrame  # in both senses
    groups: pd.DataFrame  # in the sense that governs
    curves: pd.DataFrame  # corners of the C-F diagram: the sum of C/Ai that survives to each F
    working: pd.DataFrame
    notes: Sequence[Text]
    cautions: Sequence[Text]  # also raised as warnings

    @property
    def second_level_directions(self) -> tuple[Axis, ...]:
        """Those in which every storey has its second-level strengths."""
        computed = self.diagnosis.direction[self.diagnosis.sense.notna()]
        return tuple(axis for axis in AXES if (computed == axis).sum() == len(self.building.storey))

    @property
    def deciding(self) -> pd.DataFrame:
        """For each direction, the rows of the highest level that is complete or fails, or else the lowest."""
        parts = []
        for _, rows in self.diagnosis.groupby("direction"):
            complete = set(rows.level) - set(rows.level[rows.verdict == "incomplete"])
            decided = complete | set(rows.level[rows.verdict == "fail"])
            parts.append(rows[rows.level == max(decided, default=rows.level.min())])
        return pd.concat(parts)

    @property
    def verdict(self) -> str:
        """`fail` if any deciding row fails, else `incomplete` if input is missing, else `pass`."""
        return next(word for word in ("fail", "incomplete", "pass") if word in set(self.deciding.verdict))


def seismic_index(building: Building, *, level: int | None = None) -> SeismicIndex:
    """The first- and second-level diagnosis of the building's `[wpc]` walls, or that of one `level`.

    A storey passes if Is >= Iso and, at the second level, CTU x SD >= 0.3 Z G U.

    Parameters
    ----------
    building : Building, str or path
        A building with `[wpc]` walls and a zone factor.
    level : {1, 2}, optional
        The level of diagnosis. By default both.

    Returns
    -------
    SeismicIndex
        `.diagnosis` has a row for each level, direction and storey, with C, E0, Is, Iso and the verdict.
        `.first_level_walls` and `.second_level_walls` have each wall's strengths, and `.verdict` gives that
        of a direction. The indices have no unit, and the other columns name theirs.

    References
    ----------
    The guideline for the seismic diagnosis of precast wall buildings, chapters 3 and 4.

    Examples
    --------
    >>> import simsys
    >>> rows = simsys.seismic_index(simsys.read_building("wpc-five"), level=1).diagnosis
    >>> rows[rows.storey == 1]["is"].round(3).tolist()
    [0.696, 1.298]
    """
    if level not in (None, 1, 2):
        raise InputError(
            f"There is no level {level} of the WPC diagnosis. Choose 1 or 2.",
            f"WPC の診断に第 {level} 次はない。1 か 2 を選ぶこと。",
        )
    if building.wpc is None:
        raise InputError(
            f"{building.name}: the index needs the walls. Add [wpc]; `wpc-five` is an example.",
            f"{building.name}：診断には耐力壁が必要である。[wpc] を加えること（例：`wpc-five`）。",
        )
    if building.site.zone_factor is None:
        raise InputError(
            f"{building.name}: Iso needs the zone factor. Add 'zone_factor' under [site].",
            f"{building.name}：Iso には地震地域係数が必要である。[site] に 'zone_factor' を加えること。",
        )
    run = _Diagnosis(building, building.wpc, building.site.zone_factor)
    try:
        for each in (level,) if level else (1, 2):
            for direction in AXES:
                for storey in range(1, len(building.storey) + 1):
                    run.add(each, direction, storey)
    except InputError as error:
        raise InputError(
            f"{building.name}: {error}",
            f"{building.name}：{error.ja}",
        ) from None
    doubts = [
        Text(f"{building.name}: {doubt.en}", f"{building.name}：{doubt.ja}")
        for doubt in cautions(building, building.wpc, second=bool(run.second_walls))
    ]
    for doubt in doubts:
        warn(doubt)
    return SeismicIndex(
        building,
        pd.DataFrame(run.rows, columns=_DIAGNOSIS),
        pd.DataFrame(run.first_walls, columns=_FIRST_LEVEL),
        pd.DataFrame(run.second_walls, columns=_SECOND_LEVEL),
        pd.DataFrame(run.groups, columns=["direction", "storey", "sense", "group", "c", "f"]),
        pd.DataFrame(run.curves, columns=["direction", "storey", "f", "c_over_ai"]),
        pd.DataFrame(
            run.steps, columns=[*_PLACE, "name", "quantity", "equation", "formula", "values", "value"]
        ),
        run.notes,
        doubts,
    )


@dataclass
class _Storey:
    """One storey under one sense of loading."""

    walls: list[tuple[WpcWall, Working]]
    work: Working = field(default_factory=Working)
    groups: Sequence[tuple[float, float]] = ()
    set_aside: float | None = None


class _Diagnosis:
    """Gathers the rows of every table."""

    def __init__(self, building: Building, wpc: Wpc, zone_factor: float) -> None:
        self.building, self.wpc, self.zone_factor = building, wpc, zone_factor
        self.zgu = zone_factor * wpc.ground_index * wpc.use_index
        self.weights = loading.carried_weights(building) / KILO
        count = len(building.storey)
        by_count = np.array([formulas.storey_factor(count, storey) for storey in range(1, count + 1)])
        self.ai = loading.building_ai(building) if wpc.ai == "notice" else by_count
        self.broken = broken_walls(building, wpc)
        self.rows: Rows = []
        self.first_walls: Rows = []
        self.second_walls: Rows = []
        self.groups: Rows = []
        self.curves: Rows = []
        self.steps: Rows = []
        self.notes: list[Text] = []

    def add(self, level: int, direction: str, storey: int) -> None:
        place = {"level": level, "direction": direction, "storey": storey}
        shape, age = self.wpc.indices(level, storey, direction)
        row: dict[str, Any] = place | {
            "carried_weight_kN": self.weights[storey - 1],
            "ai": self.ai[storey - 1],
            "shape_index": shape,
            "age_index": age,
            "iso": formulas.demand_index(level, self.zgu),
        }
        listed = [wall for wall in self.wpc.wall if wall.direction == direction and storey in wall.storey]
        walls = [wall for wall in listed if formulas.is_bearing_wall(wall.length_mm)]
        if missing := _missing(listed, walls, level):
            self.rows.append(row | {"verdict": "incomplete", "missing": missing})
            return
        facts = storey_facts(self.building, self.wpc, storey, self.zone_factor)
        if level == 1:
            result = self._first(_Storey([(wall, first_level(wall, facts)) for wall in walls]), row)
            self.first_walls += _wall_rows(result, place)
        else:
            senses = [
                self._second(
                    _Storey([(wall, second_level(wall, facts, sense)) for wall in walls]), row, sense
                )
                for sense in SENSES
            ]
            result = _worse(*senses)
            for each in senses:
                self.second_walls += _wall_rows(each, place | {"sense": each.work.values["sense"]})
            self._add_groups(result, row)
            broken = names(
                wall for wall in self.broken if wall.direction == direction and storey in wall.storey
            )
            if broken and result.work.values["verdict"] == "pass":  # (3.2.4) does not hold for them
                result.work.values |= {"verdict": "incomplete", "rank": None, "missing": f"storey ({broken})"}
        self.rows.append(row | result.work.values)
        for name, work in [*((wall.name, work) for wall, work in result.walls), ("", result.work)]:
            self.steps += [place | {"name": name} | step._asdict() for step in work.steps]

    def _first(self, storey: _Storey, row: dict[str, Any]) -> _Storey:
        c = _strength_index(storey, row, "3.1.3")
        e0 = c / row["ai"]
        storey.work.show("E0", "3.1.2", "Cw F / Ai", "{} × 1.0 / {}", c, row["ai"], value=e0)
        storey.work.values |= {"e0_strength": e0, "equation": "3.1.2"}
        self._judge(storey.work, row, e0, None)
        return storey

    def _second(self, storey: _Storey, row: dict[str, Any], sense: str) -> _Storey:
        work, ai, limit = storey.work, row["ai"], formulas.least_strength(self.zgu)
        _strength_index(storey, row, "3.2.2")
        # A wall without strength sets no group's F.
        walls = [(each.values["c"], each.values["f"]) for _, each in storey.walls if each.values["c"] > 0]
        basic = basic_index(walls or [(0.0, 1.0)], ai, limit / row["shape_index"])
        storey.groups, storey.set_aside = basic.groups, basic.set_aside
        for _, each in storey.walls:
            each.values["group"] = max(1, sum(group.f <= each.values["f"] for group in basic.groups))
        count, ctu_sd = len(basic.groups), basic.ctu * row["shape_index"]
        work.show(
            "E0", "3.2.2", "√(Σ(Ci Fi)²) / Ai", f"√({' + '.join(['({} × {})²'] * count)}) / {{}}",
            *(number for group in basic.groups for number in group), ai, value=basic.by_ductility,
        )  # fmt: skip
        work.show(
            "E0", "3.2.3", "(C1 + C2 + C3) F1 / Ai", f"({' + '.join(['{}'] * count)}) × {{}} / {{}}",
            *(group.c for group in basic.groups), basic.groups[0].f, ai, value=basic.by_strength,
        )  # fmt: skip
        self._judge(work, row, basic.e0, ctu_sd)
        work.show(
            "CTU·SD",
            "4.2.2",
            "(C / Ai) SD",
            "({} / {}) × {}",
            basic.ctu * ai,
            ai,
            row["shape_index"],
            value=ctu_sd,
        )
        work.values |= {
            "sense": sense,
            "e0_ductility": basic.by_ductility,
            "e0_strength": basic.by_strength,
            "equation": basic.equation,
            "ctu_sd": ctu_sd,
            "ctu_sd_limit": limit,
            "rank": formulas.safety_rank(work.values["is"], row["iso"], ctu_sd, self.zgu),
        }
        return storey

    def _judge(self, work: Working, row: dict[str, Any], e0: float, ctu_sd: float | None) -> None:
        shape, age, level = row["shape_index"], row["age_index"], row["level"]
        index = formulas.seismic_index(e0, shape, age)
        work.show("Is", f"3.{level}.1", "E0 SD T", "{} × {} × {}", e0, shape, age, value=index)
        work.show(
            "Iso", "4.2.1", "Es Z G U", "{} × {} × {} × {}",
            formulas.BASIC_DEMAND[level], self.zone_factor, self.wpc.ground_index, self.wpc.use_index,
            value=row["iso"],
        )  # fmt: skip
        verdict = "pass" if formulas.is_safe(index, row["iso"], ctu_sd, self.zgu) else "fail"
        work.values |= {"e0": e0, "is": index, "ratio": index / row["iso"], "verdict": verdict}

    def _add_groups(self, storey: _Storey, row: dict[str, Any]) -> None:
        place = {"direction": row["direction"], "storey": row["storey"]}
        self.groups += [
            place | {"sense": storey.work.values["sense"], "group": number, "c": c, "f": f}
            for number, (c, f) in enumerate(storey.groups, 1)
        ]
        walls = [each.values for _, each in storey.walls]
        left = sum(wall["c"] for wall in walls)
        corners = [(0.0, left)]
        for f in sorted({wall["f"] for wall in walls}):
            corners.append((f, left))
            left = sum(wall["c"] for wall in walls if wall["f"] > f)
            corners.append((f, left))
        self.curves += [place | {"f": f, "c_over_ai": c / row["ai"]} for f, c in corners]
        if storey.set_aside:
            self.notes.append(
                Text(
                    f"Storey {row['storey']}, {row['direction']}: a grouping with E0 = "
                    f"{storey.set_aside:.3f} is not used, because its CTU·SD is below the limit.",
                    f"{row['direction']} 方向 {row['storey']} 層：E0 = {storey.set_aside:.3f} となる"
                    "グループ分けは、CTU·SD が条件を満たさないため採用しない。",
                )
            )


def _missing(listed: Sequence[WpcWall], walls: Sequence[WpcWall], level: int) -> str:
    if not listed:
        return "wpc.wall"
    lacking = {wall.name: keys for wall in walls if level == 2 and (keys := missing_keys(wall))}
    distinct = dict.fromkeys(key for each in lacking.values() for key in each)
    return f"{', '.join(distinct)} ({', '.join(lacking)})" if lacking else ""


def _strength_index(storey: _Storey, row: dict[str, Any], equation: str) -> float:
    """Gives each wall, and the storey, its C = Qu / (weight carried)."""
    weight = row["carried_weight_kN"]
    for wall, work in storey.walls:
        work.values["c"] = wall.count * work.values["qu_kN"] / weight
    c = storey.work.values["c"] = sum(work.values["c"] for _, work in storey.walls)
    storey.work.show("C", equation, "ΣQu / ΣW", "{} / {}", c * weight * KILO, weight * KILO, value=c)
    return c


def _worse(positive: _Storey, negative: _Storey) -> _Storey:
    first, second = positive.work.values, negative.work.values
    if first["verdict"] != second["verdict"]:
        return positive if first["verdict"] == "fail" else negative
    return positive if at_most(first["is"], second["is"]) else negative


def _wall_rows(storey: _Storey, place: dict[str, Any]) -> Rows:
    return [place | {"name": wall.name, "count": wall.count} | work.values for wall, work in storey.walls]

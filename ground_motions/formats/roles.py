"""What each column of a table holds. Its values speak first, and then its heading."""

import re
from typing import Literal

import numpy as np

from ground_motions.formats import headings
from ground_motions.formats.source import NoRecord, Source
from ground_motions.formats.table import Table
from ground_motions.formats.times import is_counter, looks_like_time
from ground_motions.language import Text
from ground_motions.orientation import code_in
from ground_motions.record import Floats
from ground_motions.units import ACCELERATION

Role = headings.Kind | Literal["constant", "integral", "resultant", "unmarked", "skipped"]

REASONS: dict[Role, Text] = {
    "counter": Text("row numbers", "行番号"),
    "velocity": Text("velocity", "速度"),
    "displacement": Text("displacement", "変位"),
    "constant": Text("one value throughout", "一定値"),
    "integral": Text("the integral of another column", "他の列の積分"),
    "resultant": Text("the resultant of other columns", "他の列のベクトル合成"),
    "unmarked": Text("not marked as acceleration", "加速度の表示がない"),
    "skipped": Text("as told", "指定による"),
}
DOUBTFUL = ("constant", "integral", "resultant", "unmarked")  # left out on our judgement, with a warning
_MAX_COMPARED = 12  # columns
# An integral may be in another unit of length than its acceleration.
_UNIT_RATIOS = np.array(
    [unit / length for unit in ACCELERATION.values() for length in (1, 0.01, 0.001, 0.0254)]
)


def roles_of(source: Source, table: Table, names: list[str] | None) -> list[Role]:
    """An empty role is acceleration that nothing marks as such."""
    if source.columns:
        return [_as_told(name) for name in source.columns]
    names = names or [""] * len(table.columns)
    roles: list[Role] = [headings.kind(name) for name in names]
    if len(roles) == 1:
        return ["" if roles[0] in ("time", "counter") and not looks_like_time(table.column(0)) else roles[0]]
    if any(map(headings.is_summary, names)):
        raise NoRecord(
            "this table is a spectrum or a list of results, not a history. Use the record itself.",
            "この表はスペクトルか結果の一覧で、時刻歴ではない。地震動そのものを使うこと。",
        )
    for place, (role, name) in enumerate(zip(roles, names, strict=True)):
        column = table.column(place)
        runs_one_way = looks_like_time(column)
        leading = place < len(roles) - 1 and set(roles[:place]) <= {"counter", "constant"}
        if leading and role in ("", "counter", "acceleration") and runs_one_way:
            roles[place] = "counter" if is_counter(column) or "time" in roles else "time"
        elif not role and len(column) > 50 and np.all(np.diff(column) > 0):  # no ground keeps speeding up
            is_other = name and "time" in roles
            roles[place] = "counter" if is_counter(column) else "unmarked" if is_other else "time"
        elif role == "time" and not re.search(r"(?i)s\W*$|sec|秒", name) and np.all(np.diff(column) == 1):
            roles[place] = "counter"  # no accelerogram is sampled once a second
        elif role in ("time", "counter") and not runs_one_way:
            if code_in(name) and (role == "counter" or column.min() < 0 or "time" in roles[:place]):
                roles[place] = ""  # N is north and T is transverse
            elif role == "counter":
                roles[place] = "unmarked"
        elif not role and not code_in(name) and len(column) > 8 and column[0] and not np.ptp(column):
            roles[place] = "constant"
    bare = [headings.without_unit(name) for name, role in zip(names, roles, strict=True) if not role]
    codes = {code_in(name) for name in bare if len(name) < 6} - {""}
    if "acceleration" in roles or len(codes) > max(1, len(bare) / 2):
        roles = [
            "unmarked" if not role and not code_in(name) else role
            for role, name in zip(roles, names, strict=True)
        ]
    *others, last = [place for place, role in enumerate(roles) if role in ("", "acceleration")] or [0]
    if len(others) > 1 and (sizes := table.values[:, last]).min() >= 0 and sizes.any():
        resultants = (np.linalg.norm(table.values[:, part], axis=1) for part in (others[:2], others[:3]))
        if any(np.abs(each - sizes).max() < 0.01 * sizes.max() for each in resultants):
            roles[last] = "resultant"
    return roles


def _as_told(name: str) -> Role:
    if name.lower() in ("", "-", "_", "skip"):
        return "skipped"
    kind = headings.kind(name)
    return kind if kind in ("time", "velocity", "displacement") and name != "T" else "acceleration"


def with_integrals(roles: list[Role], table: Table, dt: float) -> list[Role]:
    """The roles, where an unmarked column proves to be a velocity or a displacement."""
    places = [place for place, role in enumerate(roles) if role in ("", "acceleration", "velocity")]
    if not 1 < len(places) <= _MAX_COMPARED or "" not in roles or len(table.values) < 20:
        return roles
    peak = int(np.nanargmax(np.abs(table.values[:, places[0]])))
    near = np.nan_to_num(table.values[max(0, peak - 1000) : peak + 1000])
    found = {
        place
        for place in places
        if not roles[place]
        and any(_integrates(near[:, place], near[:, other], dt) for other in places if other != place)
    }
    return [
        "integral" if place in found and len(found) < len(places) else role
        for place, role in enumerate(roles)
    ]


def _integrates(integral: Floats, rate: Floats, dt: float) -> bool:
    rises = np.diff(integral) / dt
    for mean in ((rate[1:] + rate[:-1]) / 2, rate[1:], rate[:-1]):
        product = rises @ mean
        if product > 0 and product**2 > 0.98 * (rises @ rises) * (mean @ mean):
            return bool(np.abs(product / (mean @ mean) / _UNIT_RATIOS - 1).min() < 0.02)
    return False

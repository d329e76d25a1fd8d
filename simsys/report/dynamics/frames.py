"""What the reports of a response and a pushover add for frames: hinges, members, mechanism and drawing."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr

from simsys.language import Text
from simsys.report.common import building_tables as shared
from simsys.report.common.building_tables import EVENTS, MECHANISMS
from simsys.report.dynamics.frame_drawing import MAX_FRAMES, draw_frames, figure_size
from simsys.report.output.document import Chart, Report, Table
from simsys.report.output.member_names import KINDS, PARTS

_PLACES = ("frame", "member", "kind", "part", "at_m", "level_m", "node_at_m", "node_level_m", "width_m")
_DAMAGES = {"none": Text("none", "なし"), **EVENTS}
_HEADINGS = shared.HEADINGS | {
    "part": Text("Part", "部位"),
    "damage": Text("Damage", "損傷"),
    "mechanism": Text("Mechanism", "崩壊形"),
    "storeys": Text("Its storeys", "崩壊層"),
    "hinges": Text("Hinges", "ヒンジ数"),
}
_HINGES, _MEMBERS = Text("Order of hinges", "ヒンジの発生順序"), Text("Ductility by member", "部材の塑性率")
ASSUMPTIONS = (
    Text(
        "Members are elastic between end springs, with shear and axial deformation, on rigid floors. "
        "Long-term moments are left out, and a strength does not follow the axial force.",
        "部材は材端ばねモデルとし、せん断変形と軸変形を考慮する（剛床仮定）。"
        "長期曲げモーメントは考慮せず、耐力は軸力の変動に追随しない。",
    ),
    Text(
        "A member's ductility is the largest of its springs' deformations over that at yield. A storey's is "
        "that of the member that goes furthest; one that yields early is rated from the storey's yield.",
        "部材の塑性率は、各ばねの変形を降伏時の値で除したものの最大値とする。"
        "層の値は部材の最大値とし、層より先に降伏する部材は層の降伏点を基準とする。",
    ),
    Text(
        "The mechanism is the first that the hinges make, "
        "in the order in which they form: total if it is one "
        "motion of all storeys, and else partial. It is local if a member fails before then.",
        "崩壊形は、ヒンジを発生順に加えて最初に成立する機構で判定する。全層が一体で変形すれば全体崩壊形、"
        "それ以外は部分崩壊形、成立前に部材が破壊すれば局部崩壊形とする。",
    ),
)


def _springs(result: xr.Dataset, when: str) -> pd.DataFrame:
    """A row for each spring of a frame."""
    names = {name: f"spring_{name}" for name in ("storey", *_PLACES, "damage")}
    names |= {"ductility": "hinge_ductility", "order": "hinge_order", "when": when}
    return pd.DataFrame({column: result[name].values for column, name in names.items()})


def pushed_springs(case: xr.Dataset) -> pd.DataFrame:
    """At the end of a push, each with its place in the order of hinges for a `text`."""
    rows = _springs(case, "hinge_step")
    return rows.assign(text=["" if np.isnan(order) else f"{order:.0f}" for order in rows["order"]])


def _shaken_springs(run: xr.Dataset) -> pd.DataFrame:
    rows = _springs(run, "hinge_time_s")
    return rows.assign(text=[f"{value:.1f}" if value >= 1 else "" for value in rows["ductility"]])


def _hinges(springs: pd.DataFrame, when: str) -> pd.DataFrame:
    rows = springs.dropna(subset="order").sort_values("order", kind="stable", ignore_index=True)
    rows = rows.astype({"order": int}).rename(columns={"when": when}).assign(part=rows["part"].map(PARTS))
    return rows[["order", when, "storey", "member", "part", "ductility"]]


def _members(result: xr.Dataset) -> pd.DataFrame:
    names = {
        "storey": "storey",
        "member": "name",
        "kind": "kind",
        "ductility": "ductility",
        "damage": "damage",
    }
    rows = pd.DataFrame({column: result[f"member_{name}"].values for column, name in names.items()})
    return rows.assign(kind=rows["kind"].map(KINDS), damage=rows["damage"].map(_DAMAGES))


def _drawings(name: str, caption: Text, springs: pd.DataFrame) -> Iterator[Chart]:
    frames = [own for _, own in springs.groupby("frame", sort=False)]
    at_once = max(1, min(MAX_FRAMES, int(32 // springs["node_level_m"].max())))
    for number, first in enumerate(range(0, len(frames), at_once), 1):
        some = frames[first : first + at_once]
        yield Chart(
            f"{name}_{number}" if first else name, caption, partial(draw_frames, some), figure_size(some)
        )


def _extended(
    report: Report, findings: Sequence[Text], tables: Sequence[Table], charts: Sequence[Chart]
) -> Report:
    return replace(
        report,
        findings=[*report.findings, *findings],
        tables=[*report.tables, *tables],
        charts=[*charts, *report.charts],
        assumptions=[*report.assumptions, *ASSUMPTIONS],
    )


def with_pushed_frames(
    report: Report,
    cases: Sequence[xr.Dataset],
    drawn: Sequence[xr.Dataset],
    named: Callable[[xr.Dataset, pd.DataFrame], pd.DataFrame],
) -> Report:
    """`named` puts a case's direction and sense in front of its rows."""
    framed = [(case, pushed_springs(case)) for case in cases if case.attrs["model"] == "frame"]
    if not framed:
        return report
    hinges, members, charts = [], [], list[Chart]()
    for case, springs in framed:
        own = _hinges(springs, "step").astype({"step": int})
        hinges.append(named(case, own.assign(base_shear_kN=case["base_shear_kN"].values[own["step"]])))
        members.append(named(case, _members(case)))
        if any(case is each for each in drawn):
            direction, is_positive = case.attrs["direction"], case.attrs["sense"] > 0
            caption = Text(
                f"Hinges along {direction} at the end of the push to the "
                f"{'right' if is_positive else 'left'}, "
                "numbered in the order in which they form.",
                f"加力終了時のヒンジ図（{direction} 方向、"
                f"{'右' if is_positive else '左'}向き加力。数字は発生順）",
            )
            charts += _drawings(f"hinges_{direction}", caption, springs)
    note = Text("Ductility is that at the end of the push.", "塑性率は加力終了時の値。")
    tables = [
        Table("hinges", _HINGES, pd.concat(hinges, ignore_index=True), _HEADINGS, note, ()),
        Table("members", _MEMBERS, pd.concat(members, ignore_index=True), _HEADINGS, note, ()),
    ]
    return _extended(report, (), tables, charts)


def _mechanism_finding(direction: str, kinds: Sequence[str]) -> Text:
    counts = {MECHANISMS[kind]: list(kinds).count(kind) for kind in MECHANISMS if kind in kinds}
    formed = (
        ("no" if kind.en == "none" else f"a {kind.en}")
        + " mechanism"
        + (f" under {count} of {len(kinds)} records" if len(kinds) > 1 else "")
        for kind, count in counts.items()
    )
    return Text(
        f"Along {direction} the hinges form {', and '.join(formed)}.",
        f"{direction} 方向の崩壊形は、{len(kinds)} 波中 "
        + "、".join(f"{count} 波で{kind.ja}" for kind, count in counts.items())
        + "。",
    )


def with_shaken_frames(report: Report, peaks: xr.Dataset) -> Report:
    """The drawing is of the record that gives the largest drift angle."""
    hinges, members, charts = list[pd.DataFrame](), list[pd.DataFrame](), list[Chart]()
    mechanisms, findings = [], []
    for direction in peaks["direction"].values[peaks["model"].values == "frame"]:
        along = peaks.sel(direction=direction).isel(
            {name: peaks[f"{name}_direction"].values == direction for name in ("spring", "member")}
        )
        sound = along["record"].values[along["status"].values != "not-converged"]
        if not len(sound):
            continue
        worst = along["drift_angle"].sel(record=sound).max("storey").idxmax().item()
        findings.append(_mechanism_finding(direction, list(along["mechanism"].sel(record=sound).values)))
        for record in sound:
            run = along.sel(record=record)
            springs = _shaken_springs(run)
            names = {"direction": direction, "record": record}
            for parts, rows in ((hinges, _hinges(springs, "time_s")), (members, _members(run))):
                parts.append(rows.assign(**names)[[*names, *rows.columns]])
            moving = " ".join(map(str, run["storey"].values[run["in_mechanism"].values > 0]))
            found = {"mechanism": MECHANISMS[run["mechanism"].item()], "storeys": moving}
            mechanisms.append(names | found | {"hinges": len(hinges[-1])})
            if record == worst:
                caption = Text(
                    f"Hinges along {direction} under {record}, with their ductility.",
                    f"ヒンジ図：{record}（{direction} 方向。数字は塑性率）",
                )
                charts += _drawings(f"hinges_{direction}", caption, springs)
    if not mechanisms:
        return report
    note = Text(
        "The hinges of a run need not all have turned at the same time.",
        "各ヒンジが同時に降伏していたとは限らない。",
    )
    tables = [
        Table("mechanisms", Text("Mechanisms", "崩壊形"), pd.DataFrame(mechanisms), _HEADINGS, note),
        Table("hinges", _HINGES, pd.concat(hinges, ignore_index=True), _HEADINGS, printed=()),
        Table("members", _MEMBERS, pd.concat(members, ignore_index=True), _HEADINGS, printed=()),
    ]
    return _extended(report, findings, tables, charts)

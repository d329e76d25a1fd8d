"""The view of a building: its storey table, its motion and its envelopes."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import panel as pn

import simsys
from ground_motions import Record
from hysteresis.rules import RULES
from simsys.building.file import building_toml
from simsys.design.assessment.judged_response import JudgedResponse
from simsys.design.assessment.motion import governing_motion
from simsys.explore import widgets
from simsys.explore.components import Player
from simsys.explore.drafts import Draft, Drafts
from simsys.explore.envelopes import Envelopes
from simsys.explore.intensity import AS_GIVEN, LEVEL_2, Intensity, intensity_select
from simsys.explore.jobs import Lane
from simsys.explore.keeping import Keeper, Repeatable
from simsys.explore.session import Session
from simsys.explore.shelf import Shelf
from simsys.explore.storey_table import HEADINGS, StoreyTable, edited
from simsys.language import Text
from simsys.report.animation.player import player_json
from simsys.report.assessment.findings import verdict_findings

_TABLE_STYLE = """.tabulator { font-size: 12px !important } .tabulator-row { min-height: 0 !important }
.tabulator-cell { padding: 2px 5px !important }"""
# The table fits its columns to the first building alone, and would cut the longer entries of the next.
_WIDTHS = {"spring": 65, "rule": 135, "stiffness_kN_m": 85} | dict.fromkeys(
    ("cracking_kN", "yield_kN", "post_yield_ratio", "alpha_y"), 72
)
_KINDS = ("tangent-stiffness", "initial-stiffness", "mass", "rayleigh", "modal", "strain-energy")


@dataclass(frozen=True)
class Run:
    result: JudgedResponse
    motion: str  # for the player; empty if the run did not converge
    findings: list[Text]


class BuildingView:
    def __init__(self, session: Session, shelf: Shelf, drafts: Drafts) -> None:
        self._session, self._shelf, say = session, shelf, session.say
        self._drafts = drafts
        self._quiet = False  # while the controls are being set to a draft
        self._choice = widgets.select(say("Building", "建物"), drafts.names, value=drafts.first)
        self._direction = widgets.select(say("Direction", "方向"), ["x", "y"])
        self._record = widgets.select(say("Record", "地震動"), shelf.labels, value="el-centro-ns")
        self._intensity = intensity_select(session, LEVEL_2)
        self._ratio = widgets.text(say("Damping ratio", "減衰定数"), "0.03")
        self._kind = widgets.select(say("Kind of damping", "減衰の種類"), ["", *_KINDS])
        self._player = Player(
            sizing_mode="stretch_both", min_height=300, margin=(4, 10), styles={"flex": "3 1 0"}
        )
        self._envelopes, self._verdict = (
            Envelopes(session),
            widgets.words(css_classes=["verdict"], min_height=38),
        )
        self._editor, self._keeper = self._table_widget(), Keeper(session, "building")
        results = pn.Row(self._player, self._envelopes.layout, sizing_mode="stretch_both")
        self._lane = Lane(session, results, self._verdict, self._keeper.row)
        self.layout = pn.Row(
            widgets.sidebar(
                self._choice,
                drafts.drop_box(lambda name: self._choice.param.update(value=name), self._list_buildings),
                self._direction,
                self._record,
                shelf.drop_box(self._choose_record, self._list_records),
                self._intensity,
                self._ratio,
                self._kind,
                widgets.button(say("Undo all edits", "編集をすべて取り消す"), self._undo),
            ),
            pn.Column(
                results,
                self._verdict,
                self._lane.status,
                self._editor,
                self._keeper.row,
                sizing_mode="stretch_both",
            ),
            sizing_mode="stretch_both",
        )
        widgets.on_change(self._open, self._choice)
        widgets.on_change(self._fill, self._direction)
        widgets.on_change(self._follow_record, self._record)
        shelf.on_replace.append(
            lambda labels: self._follow_record() if self._record.value in labels else None
        )
        widgets.on_change(self._compute, self._intensity)
        widgets.on_change(self._edit_damping, self._ratio, self._kind)
        self._open()

    def _table_widget(self) -> pn.widgets.Tabulator:
        editor = pn.widgets.Tabulator(
            show_index=False,
            sortable=False,
            selectable=False,
            titles={key: self._session.say(title) for key, title in HEADINGS.items()},
            editors={"storey": None, "spring": None, "rule": {"type": "list", "values": list(RULES)}},
            layout="fit_data_fill",
            widths=_WIDTHS,
            theme="simple",
            height=190,
            stylesheets=[_TABLE_STYLE],
            **widgets.WIDE,
        )
        editor.on_edit(self._edit_cell)
        return editor

    @property
    def _draft(self) -> Draft:
        return self._drafts[self._choice.value]

    def _list_buildings(self) -> None:
        self._choice.options = self._drafts.names

    def _open(self) -> None:
        draft = self._draft
        building, damping = draft.building, draft.building.damping
        axes = list(building.spring_directions or building.stated_frame_directions or ("x", "y"))
        self._quiet = True
        self._direction.param.update(
            options=axes, value=self._direction.value if self._direction.value in axes else axes[0]
        )
        self._ratio.value = draft.edits.get("damping.ratio", f"{damping.ratio:g}" if damping else "")
        self._kind.value = draft.edits.get("damping.kind", damping.kind if damping else "")
        self._quiet = False
        self._fill()

    def _fill(self) -> None:
        if not self._quiet:
            self._table = StoreyTable.of(self._draft.building, self._direction.value, self._draft.edits)
            self._editor.value = self._table.cells
            self._compute()

    def _edit_cell(self, event: Any) -> None:
        key, typed = self._table.keys.get((event.row, event.column)), str(event.value or "")
        if key is not None:
            self._drafts.edit(self._draft, self._draft.edits | {key: typed})
            twins = [row for (row, _), other in self._table.keys.items() if other == key and row != event.row]
            if twins:  # a storey's height and weight stand in the row of each of its springs
                self._editor.patch({event.column: [(row, typed) for row in twins]})
            self._compute()

    def _edit_damping(self) -> None:
        if not self._quiet:
            typed = {"damping.ratio": self._ratio.value, "damping.kind": self._kind.value}
            self._drafts.edit(self._draft, self._draft.edits | typed)
            self._compute()

    def _undo(self) -> None:
        self._drafts.edit(self._draft, {})
        self._open()

    def _list_records(self) -> None:
        self._record.options = self._shelf.labels

    def _choose_record(self, labels: list[str]) -> None:
        self._record.value = labels[0]

    def _follow_record(self) -> None:
        if self._shelf.record(self._record.value).level:  # its list has scaled it
            self._intensity.value = AS_GIVEN
        self._compute()

    def _compute(self) -> None:
        draft, record = self._draft, self._shelf.record(self._record.value)
        edits, intensity, axis = dict(draft.edits), self._intensity.value, self._direction.value

        def work() -> Run:
            building = edited(draft.building, edits)
            result = simsys.response(building, intensity.scaled([record]), direction=axis, histories=True)
            motion = ""
            if result.peaks["status"].item() != "not-converged":
                motion = player_json(
                    governing_motion(result.assessment, result.histories), self._session.lang
                )
            return Run(result, motion, verdict_findings(result.assessment))

        def show(run: Run) -> None:
            self._player.motion = run.motion
            self._envelopes.show(run.result)
            widgets.write(self._verdict, "", " ".join(map(self._session.say, run.findings)))
            self._keeper.offer(
                self._repeatable(run.result, None if edits else draft.example, record, intensity)
            )

        self._lane.submit(work, show)

    def _repeatable(
        self, result: JudgedResponse, example: str | None, record: Record, intensity: Intensity
    ) -> Repeatable:
        names, files = self._shelf.arguments([record], intensity)
        if example is None:
            files["building.toml"] = partial(building_toml, result.building)
        level = ["--level", str(record.level)] if record.level and intensity is AS_GIVEN else []
        flags = [*level, "--direction", result.peaks["direction"].item()]
        return Repeatable(result, ["response", example or "building.toml", *names, *flags], files)

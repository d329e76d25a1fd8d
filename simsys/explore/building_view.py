"""The view of a building: its storey table, its motion and its envelopes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import panel as pn

import simsys
from ground_motions import Record
from hysteresis.rules import RULES
from simsys.building.building import Building
from simsys.building.file import building_toml
from simsys.design.assessment.judged_response import JudgedResponse
from simsys.design.assessment.motion import governing_motion
from simsys.errors import InputError
from simsys.explore import widgets
from simsys.explore.components import DropZone, Player
from simsys.explore.drops import Dropped
from simsys.explore.envelopes import Envelopes
from simsys.explore.intensity import AS_GIVEN, LEVEL_2, Intensity, intensity_select
from simsys.explore.jobs import Lane
from simsys.explore.keeping import Keeper, Repeatable
from simsys.explore.session import Session
from simsys.explore.shelf import Shelf
from simsys.explore.storey_table import HEADINGS, StoreyTable, edited
from simsys.inputs.bundled import bundled_files
from simsys.language import Text
from simsys.report.animation.player import player_json
from simsys.report.assessment.findings import verdict_findings

FIRST_EXAMPLE = "ten-storey"
_TABLE_STYLE = """.tabulator { font-size: 12px !important } .tabulator-row { min-height: 0 !important }
.tabulator-cell { padding: 2px 5px !important }"""
_KINDS = ("tangent-stiffness", "initial-stiffness", "mass", "rayleigh", "modal")


@dataclass
class Draft:
    """A building as it was read, and the cells that the user has typed over."""

    building: Building
    edits: dict[str, str]
    example: str | None = None


@dataclass(frozen=True)
class Run:
    result: JudgedResponse
    motion: str  # for the player; empty if the run did not converge
    findings: list[Text]


class BuildingView:
    def __init__(self, session: Session, shelf: Shelf, opened: Building | None) -> None:
        self._session, self._shelf, say = session, shelf, session.say
        self._drafts: dict[str, Draft] = {}
        self._dropped: list[Dropped] = []
        self._quiet = False  # while the controls are being set to a draft
        self._choice = widgets.select(
            say("Building", "建物"), list(bundled_files("building")), value=FIRST_EXAMPLE
        )
        self._direction = widgets.select(say("Direction", "方向"), ["x", "y"])
        self._record = widgets.select(say("Record", "地震動"), shelf.labels, value="el-centro-ns")
        self._intensity = intensity_select(session, LEVEL_2)
        self._ratio = widgets.text(say("Damping ratio", "減衰定数"), "0.03")
        self._kind = widgets.select(say("Kind of damping", "減衰の種類"), ["", *_KINDS])
        stated = {say("as in the file", "ファイルによる"): ""}
        self._reading = {
            "storey_rule": widgets.select(
                say("Rule", "復元力特性") + " (--storey-rule)", stated | {name: name for name in RULES}
            ),
            "storey_order": widgets.select(
                say("Order of rows", "行の順序") + " (--storey-order)",
                stated | {name: name for name in ("ground-first", "top-first")},
            ),
            "storey_direction": widgets.select(
                say("Direction", "方向") + " (--storey-direction)", stated | {"x": "x", "y": "y"}
            ),
        }
        self._player = Player(
            sizing_mode="stretch_both", min_height=300, margin=(4, 10), styles={"flex": "3 1 0"}
        )
        self._envelopes, self._verdict = (
            Envelopes(session),
            widgets.words(css_classes=["verdict"], min_height=38),
        )
        self._editor, self._keeper = self._table_widget(), Keeper(session, "building")
        results = pn.Row(self._player, self._envelopes.layout, sizing_mode="stretch_both")
        self._lane, self._drop_lane = Lane(session, results, self._verdict, self._keeper.row), Lane(session)
        zone = DropZone(
            self._receive,
            prompt=say("Drop a building file or a workbook", "建物ファイル・ワークブックをドロップ"),
            css_classes=["buildings"],
        )
        self.layout = pn.Row(
            widgets.sidebar(
                self._choice,
                zone,
                self._drop_lane.status,
                widgets.folded(say("If a table does not say", "表に記載がないとき"), *self._reading.values()),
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
        widgets.on_change(self._compute, self._intensity)
        widgets.on_change(self._edit_damping, self._ratio, self._kind)
        widgets.on_change(lambda: self._receive(self._dropped), *self._reading.values())
        if opened:
            self._add(opened)
        else:
            self._open()

    def _table_widget(self) -> pn.widgets.Tabulator:
        editor = pn.widgets.Tabulator(
            show_index=False,
            sortable=False,
            selectable=False,
            titles={key: self._session.say(title) for key, title in HEADINGS.items()},
            editors={"storey": None, "spring": None, "rule": {"type": "list", "values": list(RULES)}},
            layout="fit_columns",
            theme="simple",
            height=190,
            stylesheets=[_TABLE_STYLE],
            **widgets.WIDE,
        )
        editor.on_edit(self._edit_cell)
        return editor

    @property
    def _draft(self) -> Draft:
        name = self._choice.value
        if name not in self._drafts:
            self._drafts[name] = Draft(simsys.read_building(bundled_files("building")[name]), {}, name)
        return self._drafts[name]

    def _receive(self, files: Sequence[Dropped]) -> None:
        self._dropped = files = list(files)
        drops, told = self._session.drops, {key: each.value or None for key, each in self._reading.items()}

        def read() -> Building:
            paths = drops.keep(files)
            main = [path for path in paths if path.suffix.lower() == ".toml"] or paths
            if len(main) > 1:
                raise InputError(
                    "drop one building at a time: its file with the tables that it names, or one workbook.",
                    "建物は 1 つずつドロップすること（建物ファイルとその表、またはワークブック）。",
                )
            with drops.confined():
                return simsys.read_building(main[0], **told)

        if files:
            self._drop_lane.submit(read, self._add)

    def _add(self, building: Building) -> None:
        """Under a name of its own, so that no draft and its edits are lost."""
        names, name, count = self._choice.options, building.name, 1
        while name in names:
            count += 1
            name = f"{building.name} ({count})"
        self._drafts[name] = Draft(building, {})
        self._choice.param.update(options=[name, *names], value=name)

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
            self._draft.edits[key] = typed
            twins = [row for (row, _), other in self._table.keys.items() if other == key and row != event.row]
            if twins:  # a storey's height and weight stand in the row of each of its springs
                self._editor.patch({event.column: [(row, typed) for row in twins]})
            self._compute()

    def _edit_damping(self) -> None:
        if not self._quiet:
            self._draft.edits |= {"damping.ratio": self._ratio.value, "damping.kind": self._kind.value}
            self._compute()

    def _undo(self) -> None:
        self._draft.edits.clear()
        self._open()

    def _list_records(self) -> None:
        self._record.options = self._shelf.labels

    def _choose_record(self, labels: list[str]) -> None:
        self._record.value = labels[0]
        self._follow_record()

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
        names, files = self._shelf.sources([record])
        if example is None:
            files["building.toml"] = partial(building_toml, result.building)
        level = ["--level", str(record.level)] if record.level and intensity is AS_GIVEN else []
        flags = [*intensity.flags, *level, "--direction", result.peaks["direction"].item()]
        return Repeatable(result, ["response", example or "building.toml", *names, *flags], files)

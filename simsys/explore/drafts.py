"""The buildings that a page offers, each with the edits made to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import panel as pn

import simsys
from hysteresis.rules import RULES
from simsys.building.building import Building
from simsys.errors import InputError
from simsys.explore import widgets
from simsys.explore.components import DropZone
from simsys.explore.drops import Dropped
from simsys.explore.jobs import Lane
from simsys.explore.session import Session
from simsys.inputs.bundled import bundled_files


@dataclass
class Draft:
    """A building as it was read, and what the user has typed over it, by dotted key."""

    building: Building
    example: str | None = None
    edits: dict[str, str] = field(default_factory=dict)


class Drafts:
    def __init__(self, session: Session, opened: Building | None) -> None:
        self._session, self._examples = session, bundled_files("building")
        self._drafts: dict[str, Draft] = {}
        self._listeners: list[Callable[[], None]] = []
        self.on_edit: list[Callable[[Draft], None]] = []
        self.names = list(self._examples)
        self.first = self._add(opened) if opened else "ten-storey"

    def __getitem__(self, name: str) -> Draft:
        if name not in self._drafts:
            self._drafts[name] = Draft(simsys.read_building(self._examples[name]), name)
        return self._drafts[name]

    def edit(self, draft: Draft, edits: dict[str, str]) -> None:
        draft.edits = edits
        for listener in self.on_edit:
            listener(draft)

    def _add(self, building: Building) -> str:
        """Under a name of its own, so that no draft and its edits are lost."""
        name, count = building.name, 1
        while name in self.names:
            count += 1
            name = f"{building.name} ({count})"
        self.names, self._drafts[name] = [name, *self.names], Draft(building)
        return name

    def drop_box(self, choose: Callable[[str], None], refresh: Callable[[], None]) -> pn.Column:
        """`refresh` follows a drop in any view. `choose` then gets the name of a building dropped here."""
        say, lane = self._session.say, Lane(self._session)
        self._listeners.append(refresh)
        choices: dict[str, tuple[str, list[Any]]] = {
            "storey_rule": (say("Rule", "復元力特性"), list(RULES)),
            "storey_order": (say("Order of rows", "行の順序"), ["ground-first", "top-first"]),
            "storey_direction": (say("Direction", "方向"), ["x", "y"]),
            "zone": (say("Zone factor", "地震地域係数"), [1.0, 0.9, 0.8, 0.7]),
            "soil": (say("Soil class", "地盤種別"), [1, 2, 3]),
        }
        stated = {say("as in the file", "ファイルによる"): ""}
        reading = {
            key: widgets.select(
                f"{title} (--{key.replace('_', '-')})", stated | {str(each): each for each in words}
            )
            for key, (title, words) in choices.items()
        }
        last: list[Dropped] = []

        def receive(files: Sequence[Dropped]) -> None:
            last[:] = files = list(files)
            told = {key: each.value or None for key, each in reading.items()}
            if files:
                lane.submit(lambda: self._read(files, told), show)

        def show(building: Building) -> None:
            name = self._add(building)
            for listener in self._listeners:
                listener()
            choose(name)

        widgets.on_change(lambda: receive(last), *reading.values())
        zone = DropZone(
            receive, prompt=say("Drop a building file or a workbook", "建物ファイル・ワークブックをドロップ")
        )
        folded = widgets.folded(say("If a table does not say", "表に記載がないとき"), *reading.values())
        return pn.Column(zone, lane.status, folded, sizing_mode="stretch_width", css_classes=["buildings"])

    def _read(self, files: Sequence[Dropped], told: dict[str, Any]) -> Building:
        drops = self._session.drops
        paths = drops.keep(files)
        main = [path for path in paths if path.suffix.lower() == ".toml"] or paths
        if len(main) > 1:
            raise InputError(
                "drop one building at a time: its file with the tables that it names, or one workbook.",
                "建物は 1 つずつドロップすること（建物ファイルとその表、またはワークブック）。",
            )
        with drops.confined():
            return simsys.read_building(main[0], **told)

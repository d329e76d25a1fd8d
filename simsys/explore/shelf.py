"""The records that a page offers: the bundled ones, and those dropped on it."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import panel as pn

import ground_motions
from ground_motions import BUNDLED, Record
from ground_motions.listed import stated_pgv
from ground_motions.writing import csv_text
from simsys.analysis.suite import as_suite
from simsys.explore import widgets
from simsys.explore.components import DropZone
from simsys.explore.drops import Dropped
from simsys.explore.intensity import Intensity
from simsys.explore.jobs import Lane
from simsys.explore.session import Session
from simsys.explore.typed_numbers import number

Files = dict[str, Callable[[], str]]  # their text, by name

_TICKED = 4


@cache
def _bundled(name: str) -> Record:
    return ground_motions.read(name)[0]


class Shelf:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._dropped: dict[str, Record] = {}
        self._listeners: list[Callable[[], None]] = []
        self.on_replace: list[Callable[[set[str]], None]] = []  # told the labels that now mean other records

    @property
    def labels(self) -> list[str]:
        return [*self._dropped, *BUNDLED]

    def record(self, label: str) -> Record:
        return self._dropped[label] if label in self._dropped else _bundled(label)

    def add(self, records: Sequence[Record]) -> None:
        """A file that is read again keeps its label, so every view that shows it has to follow."""
        replaced = {record.label for record in records} & set(self._dropped)
        self._dropped |= {record.label: record for record in records}
        for refresh in self._listeners:
            refresh()
        for follow in self.on_replace:
            follow(replaced)

    def sources(self, records: Sequence[Record]) -> tuple[list[str], Files]:
        """How a command names these records, and the files that it then needs."""
        names = []
        files: Files = {}
        for place, record in enumerate(records, 1):
            name = record.label
            if name not in BUNDLED or record is not _bundled(name):
                name = f"record-{place}-" + re.sub(r"[^\w.-]+", "_", name)[:60] + ".csv"
                files[name] = partial(csv_text, record)
            names.append(name)
        return names, files

    def arguments(self, records: Sequence[Record], intensity: Intensity) -> tuple[list[str], Files]:
        """As `sources`, with the flags that scale them."""
        if intensity.pgv and any(map(stated_pgv, records)):  # a CSV does not keep a list's own PGV
            return self.sources(intensity.scaled(records))
        names, files = self.sources(records)
        return [*names, *intensity.flags], files

    def drop_box(self, choose: Callable[[list[str]], None], refresh: Callable[[], None]) -> pn.Column:
        """`refresh` follows a drop in any view. `choose` then gets the labels of those dropped here."""
        say, lane = self._session.say, Lane(self._session)
        self._listeners.append(refresh)
        stated = say("as in the file", "ファイルによる")
        unit = widgets.select(
            say("Unit", "単位") + " (--unit)", {stated: "", "gal": "gal", "g": "g", "m/s²": "m/s2"}
        )
        dt = widgets.text(say("Time step in s", "時間刻み s") + " (--dt)", stated)
        layout = widgets.text(say("Format, such as 10F7.2", "書式（10F7.2 など）") + " (--format)", stated)
        columns = widgets.text(say("Columns, such as time,NS", "列（time,NS など）") + " (--columns)", stated)
        last: list[Dropped] = []

        def receive(files: Sequence[Dropped]) -> None:
            last[:] = files = list(files)
            told = {"unit": unit.value, "dt": dt.value, "format": layout.value, "columns": columns.value}
            if files:
                lane.submit(lambda: self._read(files, told), show)

        def show(records: list[Record]) -> None:
            self.add(records)
            choose([record.label for record in records])

        widgets.on_change(lambda: receive(last), unit, dt, layout, columns)
        zone = DropZone(
            receive, prompt=say("Drop records or a record list", "地震動・地震動リストをドロップ")
        )
        reading = widgets.folded(
            say("If a file does not say", "ファイルに記載がないとき"), unit, dt, layout, columns
        )
        return pn.Column(zone, lane.status, reading, sizing_mode="stretch_width", css_classes=["records"])

    def _read(self, files: Sequence[Dropped], told: dict[str, Any]) -> list[Record]:
        drops = self._session.drops
        told = {key: value for key, value in told.items() if value}
        if "dt" in told:
            told["dt"] = number(told["dt"], "--dt")
        paths = drops.keep(files)
        lists = [path for path in paths if path.suffix.lower() == ".toml"]  # the other files then serve them
        named = lists or [path for path in paths if path.suffix.lower() != ".xml"] or paths
        with drops.confined():
            suite = as_suite(named, **told)
        return [
            record.replace(
                source=drops.without_folder(record.source),
                label=f"{record.label} (file)" if record.label in BUNDLED else record.label,
            )
            for record in suite
        ]


class RecordChoice:
    """A box to tick for each record. The first few of a drop are ticked in place of the others."""

    def __init__(self, shelf: Shelf, labels: Sequence[str], changed: Callable[[], None]) -> None:
        self._shelf = shelf
        styles = {"max-height": "140px", "overflow": "auto"}
        self._boxes = boxes = pn.widgets.CheckBoxGroup(
            options=shelf.labels, value=list(labels), styles=styles, **widgets.WIDE
        )

        def choose(dropped: list[str]) -> None:
            boxes.value = dropped[:_TICKED]

        def refresh() -> None:
            boxes.options = shelf.labels

        widgets.on_change(changed, boxes)
        shelf.on_replace.append(lambda labels: changed() if labels & set(boxes.value) else None)
        self.column = pn.Column(boxes, shelf.drop_box(choose, refresh), sizing_mode="stretch_width")

    @property
    def chosen(self) -> list[Record]:
        return [self._shelf.record(label) for label in self._boxes.value]

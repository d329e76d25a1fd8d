"""Puts the user's own names of the storeys, such as 2階 or PH, on a finished report.

Reports are written with storeys numbered from the ground, so that programs can rely on the numbers.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import pandas as pd

from simsys.language import Language, Text, say
from simsys.report.output.document import Block, Bullets, Chart, Report, Slot, Table
from simsys.report.output.glossary import heading

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.figure import Figure

# A storey named by its number. A count of storeys is written otherwise: "5 storeys", 5 層建て, 全 5 層.
_ENGLISH = re.compile(r"(?<![\w-])([Ss]toreys? )(\d+(?:(?:, | and | to |–)\d+)*)(?![\w/]|\.\d)")
_JAPANESE = re.compile(r"(?<![0-9A-Za-z./])(?<!全 )(\d+(?:[、・～]\d+)*) [層階](?![建中間数崩塑]|せん断)")


def labels_of(result: xr.Dataset) -> Sequence[str]:
    """Those that a dataset carries, if any."""
    return [str(label) for label in result["storey_label"].values] if "storey_label" in result.coords else ()


def _lists_numbers(cell: object) -> bool:
    return isinstance(cell, str) and all(each.isdecimal() for each in cell.split())


class _Labeller:
    def __init__(self, labels: Sequence[str]) -> None:
        self.labels = labels

    def name(self, number: object) -> str | None:
        if _lists_numbers(number) and " " in str(number):
            return " ".join(str(self.name(each)) for each in str(number).split())
        known = str(number).removesuffix(".0")
        if known.isdecimal() and 1 <= int(known) <= len(self.labels):
            return self.labels[int(known) - 1]
        return None if pd.isna(number) else str(number)  # type: ignore[call-overload]

    def words(self, text: str, safe: Callable[[str], str] = str) -> str:
        def names(numbers: str) -> str:
            return re.sub(r"\d+", lambda found: safe(self.name(found[0]) or ""), numbers)

        def japanese(found: re.Match[str]) -> str:
            named = names(found[1])
            return (
                named if named.endswith(("階", "層")) else f"{named} 層" if named.isdecimal() else f"{named} "
            )

        text = _ENGLISH.sub(lambda found: found[1] + names(found[2]), text)
        return re.sub(" (?=[、。）：]|$)", "", _JAPANESE.sub(japanese, text))

    def text(self, text: Text) -> Text:
        return Text(self.words(text.en), self.words(text.ja))

    def table(self, table: Table) -> Table:
        rows = table.rows.copy()
        for column in map(str, table.rows.columns):
            if any(isinstance(cell, Text) for cell in rows[column]):
                rows[column] = [self.text(cell) if isinstance(cell, Text) else cell for cell in rows[column]]
            is_listed = column == "storeys" and all(_lists_numbers(each) for each in rows[column])
            if (is_listed or column.endswith("storey")) and f"{column}_label" not in rows:
                named = pd.Series(
                    [self.name(each) for each in rows[column].tolist()], rows.index, dtype=object
                )
                rows.insert(list(rows.columns).index(column) + 1, f"{column}_label", named)
        return replace(table, rows=rows, title=self.text(table.title))

    def _draw(self, draw: Callable[[Figure, Language], None], figure: Figure, lang: Language) -> None:
        from simsys.report.common.storey_axes import StoreyTicks
        from simsys.report.output.style import plain

        draw(figure, lang)
        legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
        for entry in (entry for legend in legends for entry in legend.get_texts()):
            entry.set_text(self.words(entry.get_text(), plain))
        for axes in figure.axes:
            for side in ("left", "center"):
                if (title := axes.get_title(side)) != (named := self.words(title, plain)):  # type: ignore[arg-type]
                    axes.set_title(named, loc=side)  # type: ignore[arg-type]
            for axis in (axes.xaxis, axes.yaxis):
                if axis.get_label_text() == say(heading("storey"), lang):
                    axis.set_major_formatter(StoreyTicks())
                if isinstance(ticks := getattr(axis.get_major_formatter(), "func", None), StoreyTicks):
                    ticks.labels = self.labels

    def chart(self, chart: Chart) -> Chart:
        return replace(chart, caption=self.text(chart.caption), draw=partial(self._draw, chart.draw))

    def block(self, block: Block | Slot) -> Block | Slot:
        match block:
            case Table():
                return self.table(block)
            case Chart():
                return self.chart(block)
            case Bullets():
                return Bullets([self.text(Text.of(each)) for each in block.texts])
        return block


def labelled(report: Report, labels: Sequence[str]) -> Report:
    """Each column of storeys gains a `..._label` beside it, which readers see in its place. Storey axes, and
    "storey 3" or "3 層" in findings, captions, titles and cells, take the labels too.
    """
    if all(label == str(number) for number, label in enumerate(labels, 1)):
        return report
    own = _Labeller(labels)
    return replace(
        report,
        findings=list(map(own.text, report.findings)),
        tables=list(map(own.table, report.tables)),
        inputs=list(map(own.table, report.inputs)),
        charts=list(map(own.chart, report.charts)),
        sections=[replace(each, blocks=list(map(own.block, each.blocks))) for each in report.sections],
    )

"""Saves what a view shows, with the command that repeats it."""

import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from io import BytesIO

import panel as pn

from simsys.api.reports import report_of
from simsys.explore import widgets
from simsys.explore.session import Session
from simsys.report.output.data_files import csv_bytes, data_tables
from simsys.report.output.style import drawing


@dataclass(frozen=True)
class Repeatable:
    result: object
    arguments: Sequence[str]  # of simsys
    files: Mapping[str, Callable[[], str]]  # that they name

    @property
    def command(self) -> str:
        """Every argument is a word of ours, a number or a cleaned file name, so no shell needs quotes."""
        return " ".join(["simsys", *self.arguments])

    def contents(self) -> dict[str, bytes]:
        with drawing:
            tables = {
                f"tables/{table.name}.csv": csv_bytes(table) for table in data_tables(report_of(self.result))
            }
        files = {name: content().encode() for name, content in self.files.items()}
        return {"command.txt": f"{self.command}\n".encode(), **files, **tables}


class Keeper:
    """A view's last line: the command, and a button that saves it with its files and the result's tables."""

    def __init__(self, session: Session, name: str) -> None:
        self._shown: Mapping[str, Repeatable] = {}
        self._command = widgets.words(align="center")
        self._button = pn.widgets.FileDownload(
            callback=self._archive,
            filename=f"simsys-{name}.zip",
            label=session.say("Save data", "データを保存"),
            disabled=True,
            width=130,
            align="center",
        )
        self.row = pn.Row(self._button, self._command, sizing_mode="stretch_width", height=50)

    def offer(self, shown: Repeatable, others: Mapping[str, Repeatable] | None = None) -> None:
        """The `others` are saved each in a folder of its name."""
        self._shown = {"": shown} | {f"{name}/": each for name, each in (others or {}).items()}
        style = "display:block;max-height:3.6em;overflow:auto;font-size:12px;line-height:1.2;user-select:all"
        self._command.object = f'<code class="command" style="{style}">{escape(shown.command)}</code>'
        self._button.disabled = False

    def _archive(self) -> BytesIO:
        buffer = BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
            for folder, shown in self._shown.items():
                for name, content in shown.contents().items():
                    archive.writestr(folder + name, content)
        buffer.seek(0)
        return buffer

"""What a command has to show, before it takes the form of a terminal table, JSON, files or a page."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING

from simsys.language import Language, Text

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from matplotlib.figure import Figure

    from simsys.design.assessment.motion import Motion


Formats = Mapping[str, Callable[[float], str]]


@dataclass(frozen=True)
class Table:
    """Rows under a fixed name. Column names carry their units; a cell may be a `Text`."""

    name: str
    title: Text
    rows: pd.DataFrame
    headings: Mapping[str, Text] = field(default_factory=dict)  # for readers; the glossary's otherwise
    note: Text | None = None
    # The columns that the terminal shows: None for all, () for none. JSON and files always hold all.
    printed: Sequence[str] | None = None
    # How the page and the terminal write a column's numbers, such as a drift angle as 1/200.
    formats: Formats = field(default_factory=dict)
    on_page: bool = True  # if not, the page only says in which files the rows are
    # Cells to mark, each by its row's place and its column.
    governing: Collection[tuple[int, str]] = ()
    exceeding: Collection[tuple[int, str]] = ()

    @property
    def is_printed(self) -> bool:
        return self.printed is None or len(self.printed) > 0


@dataclass(frozen=True)
class Chart:
    """A figure, drawn only when it is written, onto an empty `Figure` in the house style."""

    name: str
    caption: Text
    draw: Callable[[Figure, Language], None]
    size_in: tuple[float, float] = (6.5, 4.0)


@dataclass(frozen=True)
class Heading:
    """Starts a part of a section. In the workbook it starts a sheet."""

    title: Text


@dataclass(frozen=True)
class Bullets:
    texts: Sequence[Text | str]


@dataclass(frozen=True)
class Facts:
    """Short statements, each under its label."""

    entries: Sequence[tuple[Text, Text | str]]


class Slot(Enum):
    """Stands in a section for a part of the report that others may still add to."""

    FINDINGS = auto()  # those that no section has among its own bullets
    WARNINGS = auto()
    UNPLACED = auto()  # the charts and tables that no section has
    ASSUMPTIONS = auto()
    DATA_TABLES = auto()  # a list of them
    PROVENANCE = auto()


Block = Text | Heading | Bullets | Facts | Table | Chart


@dataclass(frozen=True)
class Section:
    """A table here that is not among the report's own is for readers alone: it gets no CSV and no JSON."""

    key: str
    title: Text
    blocks: Sequence[Block | Slot]


@dataclass(frozen=True)
class Report:
    """Everything about one result. Without `sections` it reads findings, figures, tables, inputs."""

    title: Text
    findings: Sequence[Text] = ()
    tables: Sequence[Table] = ()
    charts: Sequence[Chart] = ()
    inputs: Sequence[Table] = ()  # what went in: written like tables, but not printed
    assumptions: Sequence[Text] = ()
    provenance: Sequence[tuple[Text, Text | str]] = ()
    datasets: Mapping[str, xr.Dataset] = field(default_factory=dict)  # stored as NAME.nc
    warnings: Sequence[Text | str] = ()  # the command line adds those raised while it ran
    sections: Sequence[Section] = ()
    animation: Motion | None = None  # played on the page, and written as a GIF

"""What every kind of study has in common.

A kind is a folder that defines a `Kind`, named in `__init__.pyi` and in the table of `run.py`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, Literal, TypeVar

from ground_motions import Record
from simsys.inputs.schema import Description
from simsys.report.output.document import Report


class StudyFile(Description):
    """The keys that every study file has. A kind adds its own."""

    format: Literal[1] = 1
    """The version of the file's format."""
    kind: str
    """Which kind of study the file describes."""
    description: str = ""
    """One line, for the list of studies."""


@dataclass(frozen=True)
class RunOptions:
    """What the caller adds to the file."""

    path: Path  # of the study file; paths inside it are relative to its folder
    records: list[Record] | None = None  # in place of the file's own
    threads: int | None = None
    substeps: int | None = None
    out: Path | None = None  # where a kind that works in chunks keeps them
    extras: Mapping[str, Any] = field(default_factory=dict)  # those that the kind lists


File = TypeVar("File", bound=StudyFile)
Result = TypeVar("Result")


@dataclass(frozen=True)
class Kind(Generic[File, Result]):
    """How one kind of study is read, run and shown."""

    file: type[File]
    run: Callable[[File, RunOptions], Result]
    report: Callable[[Result], Report]
    extras: tuple[str, ...] = ()  # further options that it takes, such as "scheduler" and "dry_run"

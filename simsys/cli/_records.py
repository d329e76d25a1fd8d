"""The flags that say how to read and scale records, for every command that takes any.

@takes_records()
def response(building: BuildingFile, records: RecordSources, *, flags: RecordFlags, json: Json = False):
    suite = flags.load(records)
"""

import functools
import inspect
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from simsys.errors import InputError

if TYPE_CHECKING:
    from ground_motions import Record

_SOURCES = "Bundled names (such as el-centro-ns), files, folders or archives."
RecordSources = Annotated[list[str], Argument(metavar="RECORD...", help=_SOURCES)]
OptionalRecordSources = Annotated[
    list[str] | None, Argument(metavar="[RECORD...]", help=f"{_SOURCES} [default: four bundled records]")
]
SCALING = ("pga", "pgv", "own_pgv", "sa", "scale")


@dataclass(frozen=True)
class RecordFlags:
    """Each field is a flag."""

    unit: Annotated[
        str | None, Option("--unit", metavar="gal|g|m/s2", help="Unit of files that do not state theirs.")
    ] = None
    dt: Annotated[float | None, Option(metavar="S", help="Time step of files that do not state theirs.")] = (
        None
    )
    format: Annotated[
        str | None,
        Option(metavar="10F7.2", help="A Fortran format or a format's name. [default: from the content]"),
    ] = None
    stations: Annotated[
        Path | None, Option(metavar="XML", help="StationXML for miniSEED and SAC. [default: beside the file]")
    ] = None
    columns: Annotated[
        str | None,
        Option(metavar="time,NS,EW,UD", help="What each column of a table holds; - leaves one out."),
    ] = None
    accept_short: Annotated[
        bool, Option("--accept-short", help="Take a record with fewer samples than its header states.")
    ] = False
    component: Annotated[
        str | None,
        Option(metavar="NS,EW", help="Components by name, or horizontal, vertical, all, surface, borehole."),
    ] = None
    pga: Annotated[str | None, Option(metavar="0.3g|500gal", help="Scale each record to this PGA.")] = None
    pgv: Annotated[str | None, Option(metavar="50kine", help="Scale each record to this PGV.")] = None
    own_pgv: Annotated[
        str | None,
        Option(
            metavar="33.5kine",
            help="PGV before scaling: one for each record (A,B), or pendulum. [default: integration]",
        ),
    ] = None
    sa: Annotated[str | None, Option(metavar="1g@0.5", help="Scale to this 5 % Sa at a period in s.")] = None
    scale: Annotated[float | None, Option(metavar="X", help="Multiply each record by this factor.")] = None

    @property
    def reading(self) -> dict[str, Any]:
        """The arguments of `ground_motions.read`."""
        return {
            name: getattr(self, name)
            for name in ("unit", "dt", "format", "stations", "columns", "accept_short")
        }

    def load(self, sources: Sequence[str] | None) -> list["Record"]:
        """The suite, read and scaled. With no sources, the default suite."""
        return self.scaled(self.read(sources))

    def read(self, sources: Sequence[str] | None, default_component: str | None = None) -> list["Record"]:
        from ground_motions import DEFAULT_SUITE
        from simsys.analysis.suite import as_suite

        return as_suite(
            sources or DEFAULT_SUITE, component=self.component or default_component, **self.reading
        )

    def sa_and_period(self) -> tuple[str | None, float | None]:
        if self.sa is None:
            return None, None
        sa, _, seconds = self.sa.partition("@")
        try:
            return sa, float(seconds.removesuffix("s"))
        except ValueError:
            raise InputError(
                f"--sa takes Sa and its period, such as 1g@0.5, not '{self.sa}'.",
                f"--sa には 1g@0.5 のように Sa と周期を与えること（現在は '{self.sa}'）。",
            ) from None

    def refuse_second_scaling(self, suite: Sequence["Record"]) -> None:
        from ground_motions.listed import list_factor

        flags = [f"--{name.replace('_', '-')}" for name in SCALING if getattr(self, name) is not None]
        for record in suite if flags else ():
            if list_factor(record) is not None:
                raise InputError(
                    f"{record.label} is scaled by its record list, and {flags[0]} would scale it again. "
                    "Leave the flag out, or change the list.",
                    f"{record.label} は地震動リストで基準化されており、{flags[0]} と重複する。"
                    "フラグを外すか、リストを変更すること。",
                )

    def scaled(self, suite: Sequence["Record"]) -> list["Record"]:
        from ground_motions import scale

        self.refuse_second_scaling(suite)
        sa, period = self.sa_and_period()
        targets: dict[str, Any] = {"pga": self.pga, "pgv": self.pgv, "own_pgv": self.own_pgv, "sa": sa}
        return scale(suite, self.scale, period=period, **targets)


Command = Callable[..., None]


def takes_records(without: Collection[str] = ()) -> Callable[[Command], Command]:
    """Turn a command's `flags: RecordFlags` parameter into the flags themselves, all but `without`."""
    offered = {
        name: each for name, each in inspect.signature(RecordFlags).parameters.items() if name not in without
    }

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_flags(**arguments: Any) -> None:
            flags = RecordFlags(**{name: arguments.pop(name) for name in offered})
            command(**arguments, flags=flags)

        parameters = [
            each.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for name, own in inspect.signature(command, eval_str=True).parameters.items()
            for each in (offered.values() if name == "flags" else [own])
        ]
        with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
        return with_flags

    return decorate

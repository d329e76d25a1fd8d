"""Flags of the commands that push or shake a building."""

import functools
import inspect
import unicodedata
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Option

from simsys.errors import InputError

if TYPE_CHECKING:
    from ground_motions import Record
    from simsys.building.building import Building
    from simsys.cli._records import RecordFlags

Direction = Annotated[
    Literal["x", "y"] | None, Option(help="One direction. [default: all that have springs]")
]
Model = Annotated[
    Literal["lumped", "frame", "rigid-floors"] | None,
    Option(help="How listed members are modelled. [default: the file's]"),
]


@dataclass(frozen=True)
class BuildingFlags:
    """What a table of storeys cannot say. Each field is a flag, and an argument of `read_building`."""

    storey_rule: Annotated[
        str | None, Option(metavar="takeda", help="The rule of a table's springs that name none.")
    ] = None
    storey_order: Annotated[
        Literal["ground-first", "top-first"] | None, Option(help="Of a table's rows. [default: by label]")
    ] = None
    storey_direction: Annotated[Literal["x", "y"] | None, Option(help="Of a table that names none.")] = None
    damping: Annotated[
        float | None, Option(metavar="0.03", help="The building's damping ratio. [default: the file's]")
    ] = None
    damping_kind: Annotated[
        Literal["mass", "initial-stiffness", "tangent-stiffness", "rayleigh", "modal", "strain-energy"]
        | None,
        Option(metavar="KIND", help="tangent-stiffness, initial-stiffness, mass, rayleigh or modal."),
    ] = None
    zone: Annotated[float | None, Option(metavar="Z", help="The zone factor. [default: the file's]")] = None
    soil: Annotated[int | None, Option(metavar="1|2|3", help="The soil class. [default: the file's]")] = None


_flags: ContextVar[BuildingFlags] = ContextVar("building_flags")


def with_building_flags(command: Callable[..., None]) -> Callable[..., None]:
    """A command that takes a building, with the flags that `modelled` applies to it. Any other as it is."""
    own = inspect.signature(command, eval_str=True).parameters
    if "building" not in own:
        return command
    offered = inspect.signature(BuildingFlags).parameters

    @functools.wraps(command)
    def with_flags(**arguments: Any) -> None:
        flags = BuildingFlags(**{name: arguments.pop(name) for name in offered})
        if arguments["building"] is None and flags != BuildingFlags():
            raise InputError(
                "--storey-rule, --damping and the like describe a building. Give --building too.",
                "--storey-rule や --damping は建物に対する指定である。--building も指定すること。",
            )
        token = _flags.set(flags)
        try:
            command(**arguments)
        finally:
            _flags.reset(token)

    parameters = [each.replace(kind=each.KEYWORD_ONLY) for each in (*own.values(), *offered.values())]
    vars(with_flags)["__signature__"] = inspect.Signature(parameters)
    with_flags.__annotations__ = {each.name: each.annotation for each in parameters}
    return with_flags


def modelled(source: str, model: str | None = None) -> "Building":
    """The building, with `--model` and the command's `BuildingFlags` in place of its own keys."""
    from simsys.building.file import read_building
    from simsys.inputs.toml_file import naming

    building = read_building(source, **asdict(_flags.get(BuildingFlags())))
    with naming(source):
        return building.replace(model=model) if model else building


def load_together(
    flags: "RecordFlags", sources: list[str] | None, across: list[str] | None, torsional: list[str] | None
) -> list[list["Record"]]:
    """The suite, and the records that act with each of its own, which are scaled by the same factor."""
    from ground_motions import scale
    from simsys.analysis.mdof.ground_components import Companions
    from simsys.analysis.suite import gather

    plain = flags.read(sources)
    suite = flags.scaled(plain)
    factors = [
        flags.scale or (after.pga / before.pga if after.pga != before.pga else None)
        for before, after in zip(plain, suite, strict=True)
    ]
    given = (gather(each, **flags.reading) if each else None for each in (across, torsional))
    companions = Companions.of(*given).paired_with(plain, flags.component)
    return [suite, *(list(map(scale, each, factors)) for each in (companions.across, companions.torsional))]


def angle(text: str, flag: str) -> float:
    """A drift angle in rad, from `0.01` or `1/100`."""
    top, slash, bottom = unicodedata.normalize("NFKC", text).partition("/")
    try:
        return float(top) / float(bottom if slash else 1)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            f"{flag} has '{text}'. Give an angle such as 1/100 or 0.01.",
            f"{flag} の '{text}' が読めない。1/100 や 0.01 のように角度を指定すること。",
        ) from None

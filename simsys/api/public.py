"""Makes a function public: its arguments are checked by type, and its help and its result read plainly."""

import dataclasses
import functools
import inspect
import re
import textwrap
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from ground_motions.arguments import checked
from simsys.api.summaries import summarise
from simsys.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")

# Added to the docstring of each function that takes the argument and does not describe it itself.
_SHARED_ARGUMENTS = {
    "building": "A `Building`, the name of a bundled one, or the path of its file.",
    "records": "A bundled name, a path, a `ground_motions.Record`, or a list of these.",
    "periods": "Initial periods in s, in any order.",
    "direction": '"x" or "y". By default each direction that the building describes.',
    "rule": "One of `hysteresis.RULE_NAMES`.",
    "parameters": 'Those of the rule that differ from its defaults, such as `{"alpha_y": 0.25}`.',
    "damping": "The fraction of critical damping: 0.05 is 5 %.",
    "damping_kind": '"constant", or "tangent" to follow the tangent stiffness.',
    "histories": "Whether to keep each run's motion in time.",
    "percentiles": "Over the records, from 0 to 100.",
    "method": "One of those named above.",
    "ce": "The line CE, as a base shear coefficient.",
    "ccr": "The line Ccr, as a base shear coefficient.",
    "level": '"rare" or "very-rare".',
    "seed": "Of the random phase; 1 by default.",
    "soil": "The soil class, 1, 2 or 3. By default engineering bedrock.",
    "zone": "The zone factor Z.",
    "duration": "In s, from 60 to 600.",
    "beta": "Newmark's beta.",
    "gamma": "Newmark's gamma.",
    "substeps": "Steps per record sample. By default they are chosen for accuracy.",
    "threads": "How many to use; by default one for each core. Results do not depend on it.",
}


def _read_building(source: Any) -> Any:
    from simsys.building.file import read_building

    return read_building(source)


def public(function: Callable[P, R]) -> Callable[..., R]:
    readers = {
        name: _read_building
        for name, each in inspect.signature(function).parameters.items()
        if re.search(r"\bBuilding\b", str(each.annotation))
    }
    run = checked(function, InputError, readers)

    @functools.wraps(run)
    def call(*arguments: P.args, **options: P.kwargs) -> R:
        result = run(*arguments, **options)
        if dataclasses.is_dataclass(result) and type(result).__module__.startswith("simsys."):
            summarise(type(result))
        return result

    own = inspect.getdoc(function) or ""
    shared = [
        textwrap.fill(f"`{argument}`: {_SHARED_ARGUMENTS[argument]}", 106, subsequent_indent="    ")
        for argument in inspect.signature(function).parameters
        if argument in _SHARED_ARGUMENTS and f"`{argument}`" not in own and "Parameters\n" not in own
    ]
    call.__doc__ = "\n".join([own, "", *shared]).strip()
    call.__module__ = "simsys"  # where pickle has to find it, for a pool of processes
    return call

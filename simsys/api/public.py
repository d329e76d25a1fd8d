"""Makes a function public: its arguments are checked by type, and its result prints briefly."""

import dataclasses
import functools
import inspect
import re
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

from ground_motions.arguments import checked
from simsys.api.summaries import summarise
from simsys.errors import InputError

P = ParamSpec("P")
R = TypeVar("R")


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

    call.__module__ = "simsys"  # where pickle has to find it, for a pool of processes
    return call

"""What plain functions are built from: the functions that they reach, and a digest of all their code."""

import hashlib
import inspect
from collections.abc import Iterator
from numbers import Real
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from hysteresis import ops
from simsys.kernels import lanes

_BUILT_IN = (ops.__name__, lanes.__name__)  # `lane_types` compiles these
_LIBRARIES = ("numpy", "numba", "scipy")


class Fingerprint(NamedTuple):
    functions: list[FunctionType]
    digest: str


def fingerprint(*values: Any) -> Fingerprint:
    """It is taken from the loaded code, so it also tells apart two versions of a notebook's cell."""
    functions: list[FunctionType] = []
    facts = [fact for value in values for fact in _facts(value, functions)]
    return Fingerprint(functions, hashlib.sha256("\n".join(facts).encode()).hexdigest()[:16])


def _facts(value: Any, functions: list[FunctionType], names: tuple[str, ...] = ()) -> Iterator[str]:
    """`names` are those that the code uses, and so may look up in a module or a class."""
    if isinstance(value, FunctionType):
        yield value.__name__
        if value in functions:
            yield str(functions.index(value))
        elif value.__module__ not in _BUILT_IN and not str(value.__module__).startswith(_LIBRARIES):
            functions.append(value)
            yield from _code_facts(value.__code__)
            names = tuple(_names(value.__code__))
            named = {name: value.__globals__[name] for name in names if name in value.__globals__}
            for name, used in (named | dict(inspect.getclosurevars(value).nonlocals)).items():
                yield name
                yield from _facts(used, functions, names)
            yield repr((value.__defaults__, value.__kwdefaults__))
    elif isinstance(value, ModuleType) and not value.__name__.startswith(_LIBRARIES):
        for name in names:
            others = tuple(each for each in names if each != name)
            yield from _facts(getattr(value, name, None), functions, others)
    elif isinstance(value, type):
        yield repr((getattr(value, "_fields", value.__name__), getattr(value, "_field_defaults", None)))
        yield from (repr((name, each)) for name in names if isinstance(each := vars(value).get(name), Real))
    elif isinstance(value, dict | list):  # a table of constants, which `start` may read in plain Python
        for each in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(each[1], Real | str):
                yield repr(each)
    elif isinstance(value, np.ndarray | np.generic):
        yield repr(value.tolist())
    elif isinstance(value, int | float | str | tuple):
        yield repr(value)


def _code_facts(code: CodeType) -> Iterator[str]:
    yield repr((code.co_code, code.co_names, code.co_varnames, code.co_freevars))
    for constant in code.co_consts:
        yield from _code_facts(constant) if isinstance(constant, CodeType) else [repr(constant)]


def _names(code: CodeType) -> list[str]:
    nested = (constant for constant in code.co_consts if isinstance(constant, CodeType))
    return [*code.co_names, *(name for inner in nested for name in _names(inner))]

"""Refuses an argument of the wrong type in plain words, before it fails somewhere deep inside."""

import functools
import inspect
import os
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, ParamSpec, TypeVar, Union, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike

from ground_motions.errors import RecordError

P = ParamSpec("P")
R = TypeVar("R")

# For an annotation: what passes for it, and its name in a message.
_KINDS: dict[type, tuple[Any, str]] = {
    float: (Real, "a number"),
    int: (Integral, "a whole number"),
    bool: ((Integral, np.bool_), "True or False"),
    str: (str, "text"),
    os.PathLike: (os.PathLike, "a path"),
    Mapping: (Mapping, "a dict"),
}
_REMEDIES = {
    "Building": "read_building(name_or_path) gives one.",
    "DataFrame": "read_curves(path) gives one.",
    "Thresholds": "derive_thresholds() gives one.",
    "Record": "ground_motions.read(name_or_path) gives a list of them.",
}


def _lacking(value: Any, hint: Any) -> list[str]:
    """What `hint` asks for, in words; nothing if the value is that, or if only the function can tell."""
    if isinstance(hint, str):  # a postponed annotation, whose classes may not be imported
        known = {kind.__name__: kind for kind in (*_KINDS, *type(value).__mro__)} | {"None": NoneType}
        return _lacking_all(value, [known.get(name) or type(name, (), {}) for name in hint.split(" | ")])
    origin, parts = get_origin(hint) or hint, get_args(hint)
    if origin is Literal:
        fits = any(not _lacking(value, type(part)) for part in parts)
        return [] if fits else [repr(part) for part in parts]
    if origin in (Union, UnionType):
        return [] if set(get_args(ArrayLike) or [ArrayLike]) <= set(parts) else _lacking_all(value, parts)
    if origin is Any or not isinstance(origin, type):
        return []
    if origin in (Sequence, Iterable, tuple):
        if isinstance(value, str) or not isinstance(value, Iterable):
            return ["a list"]
        items = value if isinstance(value, list | tuple) and origin is Sequence else ()
        wrong = next(filter(None, (_lacking(item, parts[0]) for item in items)), [])
        return [f"a list in which each is {' or '.join(wrong)}"] if wrong else []
    if origin in (float, int) and getattr(value, "ndim", None) == 0:  # one value of an array or a dataset
        value = value.item()
    kind = os.PathLike if issubclass(origin, os.PathLike) else origin
    accepted, words = _KINDS.get(kind, (kind, "None" if kind is NoneType else f"a {kind.__name__}"))
    return [] if isinstance(value, accepted) else [words]


def _lacking_all(value: Any, hints: Iterable[Any]) -> list[str]:
    each = [_lacking(value, hint) for hint in hints]
    return [word for words in each for word in words] if all(each) else []


def _shown(value: Any) -> str:
    plain = value is None or isinstance(value, str | Real | list | tuple | os.PathLike)
    return reprlib.repr(value) if plain else f"a {type(value).__name__}"


def checked(function: Callable[P, R], error: type[ValueError] = RecordError) -> Callable[P, R]:
    """The function, raising `error` for an argument that is not of its annotated type."""
    signature = inspect.signature(function)
    parameters = signature.parameters

    @functools.wraps(function)
    def call(*arguments: P.args, **options: P.kwargs) -> R:
        for name, value in (*zip(parameters, arguments, strict=False), *options.items()):
            if name in parameters and (wanted := _lacking(value, parameters[name].annotation)):
                words = " or ".join(dict.fromkeys(word for word in wanted if word != "None"))
                remedy = "".join(f" {text}" for kind, text in _REMEDIES.items() if f"a {kind}" in words)
                raise error(f"{function.__name__}: {name} is {_shown(value)}. Give {words}.{remedy}")
        return function(*arguments, **options)

    # help() would spell out every type alias. The docstring gives the types in words.
    plain = [each.replace(annotation=each.empty) for each in parameters.values()]
    vars(call)["__signature__"] = inspect.Signature(plain)
    return call

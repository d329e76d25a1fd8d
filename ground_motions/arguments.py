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
from ground_motions.language import Text
from ground_motions.origins import noting_inputs, origins_of, remember_origins

P = ParamSpec("P")
R = TypeVar("R")

# For an annotation: what passes for it, and its name in a message.
_KINDS: dict[type, tuple[Any, Text]] = {
    float: (Real, Text("a number", "数値")),
    int: (Integral, Text("a whole number", "整数")),
    bool: ((Integral, np.bool_), Text("True or False", "True か False")),
    str: (str, Text("text", "文字列")),
    os.PathLike: (os.PathLike, Text("a path", "パス")),
    Mapping: (Mapping, Text("a dict", "dict")),
}
_REMEDIES = {
    "a Building": Text(" Its name or path will do too.", "その名前やパスでもよい。"),
    "a DataFrame": Text(" read_curves(path) gives one.", "read_curves(path) で得られる。"),
    "a Thresholds": Text(" derive_thresholds() gives one.", "derive_thresholds() で得られる。"),
    "a Record": Text(
        " ground_motions.read(name_or_path) gives a list of them.",
        "ground_motions.read(name_or_path) でそのリストが得られる。",
    ),
}
_NONE = Text.of("None")
_OR = Text(" or ", "または")


def _lacking(value: Any, hint: Any) -> list[Text]:
    """What `hint` asks for, in words; nothing if the value is that, or if only the function can tell."""
    if isinstance(hint, str):  # a postponed annotation, whose classes may not be imported
        known = {kind.__name__: kind for kind in (*_KINDS, *type(value).__mro__)} | {"None": NoneType}
        return _lacking_all(value, [known.get(name) or type(name, (), {}) for name in hint.split(" | ")])
    origin, parts = get_origin(hint) or hint, get_args(hint)
    if origin is Literal:
        fits = any(not _lacking(value, type(part)) for part in parts)
        return [] if fits else [Text.of(repr(part)) for part in parts]
    if origin in (Union, UnionType):
        return [] if set(get_args(ArrayLike) or [ArrayLike]) <= set(parts) else _lacking_all(value, parts)
    if origin is Any or not isinstance(origin, type):
        return []
    if origin in (Sequence, Iterable, tuple):
        if isinstance(value, str) or not isinstance(value, Iterable):
            return [Text("a list", "リスト")]
        items = value if isinstance(value, list | tuple) and origin is Sequence else ()
        wrong = next(filter(None, (_lacking(item, parts[0]) for item in items)), [])
        return (
            [Text(f"a list in which each is {_OR.join(wrong)}", f"{_OR.join(wrong).ja}のリスト")]
            if wrong
            else []
        )
    if origin in (float, int) and getattr(value, "ndim", None) == 0:  # one value of an array or a dataset
        value = value.item()
    kind = os.PathLike if issubclass(origin, os.PathLike) else origin
    accepted, words = _KINDS.get(kind, (kind, _NONE if kind is NoneType else _one(kind)))
    return [] if isinstance(value, accepted) else [words]


def _lacking_all(value: Any, hints: Iterable[Any]) -> list[Text]:
    each = [_lacking(value, hint) for hint in hints]
    return [word for words in each for word in words] if all(each) else []


def _one(kind: type) -> Text:
    return Text(f"a {kind.__name__}", kind.__name__)


def _shown(value: Any) -> Text:
    plain = value is None or isinstance(value, str | Real | list | tuple | os.PathLike)
    return Text.of(reprlib.repr(value)) if plain else _one(type(value))


def checked(
    function: Callable[P, R],
    error: Callable[[Text], Exception] = RecordError,
    readers: Mapping[str, Callable[[Any], Any]] | None = None,
) -> Callable[P, R]:
    """The function, raising `error` for an argument that is not of its annotated type.

    An argument that has one of the `readers` may be a name or a path. The result remembers its input files.
    """
    signature = inspect.signature(function)
    parameters = signature.parameters

    def accepted(name: str, value: Any) -> Any:
        if readers and name in readers and isinstance(value, str | os.PathLike):
            return readers[name](value)
        if name in parameters and (wanted := _lacking(value, parameters[name].annotation)):
            words, shown = _OR.join(dict.fromkeys(word for word in wanted if word != _NONE)), _shown(value)
            message = Text(
                f"{function.__name__}: {name} is {shown}. Give {words}.",
                f"{function.__name__}：{name} が {shown.ja} である。{words.ja} を渡すこと。",
            )
            raise error(sum((text for kind, text in _REMEDIES.items() if kind in words.en), message))
        return value

    @functools.wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        with noting_inputs() as read:
            named = [accepted(name, value) for name, value in zip(parameters, arguments, strict=False)]
            options = {name: accepted(name, value) for name, value in options.items()}
            result = function(*named, *arguments[len(named) :], **options)
        inherited = origins_of(*arguments, *options.values())
        remember_origins(result, inherited | read if read else inherited)
        return result

    # help() would spell out every type alias. The docstring gives the types in words.
    plain = [each.replace(annotation=each.empty) for each in parameters.values()]
    vars(call)["__signature__"] = inspect.Signature(plain)
    return call

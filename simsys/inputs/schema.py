"""The base of everything that users describe in a file."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Annotated, Any, Self, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ground_motions.origins import origins_of, remember_origins
from simsys.errors import InputError, suggestion
from simsys.inputs import key_paths
from simsys.inputs.key_descriptions import described
from simsys.inputs.validation_messages import explain
from simsys.language import Text

Model = TypeVar("Model", bound=BaseModel)


def _quotient(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    top, _, bottom = value.partition("/")
    try:
        return float(top) / float(bottom)
    except (ValueError, ZeroDivisionError):
        raise InputError(
            f'"{value}" is not an angle. Write it as 0.005 or as "1/200".',
            f'"{value}" は角度ではない。0.005 または "1/200" のように書くこと。',
        ) from None


Number = Annotated[float, Field(strict=True)]
Positive = Annotated[float, Field(gt=0, strict=True)]
NonNegative = Annotated[float, Field(ge=0, strict=True)]
Fraction = Annotated[float, Field(ge=0, le=1, strict=True)]
Count = Annotated[int, Field(ge=1, strict=True)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
Angle = Annotated[float, Field(gt=0, le=1, strict=True), BeforeValidator(_quotient)]  # rad; or "1/200"


def validate(model: type[Model], data: Any) -> Model:
    """`data` as a `model`, or an `InputError` that names the place, the key and the remedy."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(explain(error, data)) from None


class Description(BaseModel):
    """Frozen and validated. Field names are the file's keys, and so carry their units."""

    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
        use_attribute_docstrings=described.get(),
    )

    if not TYPE_CHECKING:  # type checkers derive each constructor from its fields

        def __init__(self, /, **data):
            try:
                super().__init__(**data)
            except ValidationError as error:
                raise InputError(explain(error, data)) from None

        # Keeps nested descriptions off this constructor, so that a fault is explained once, with its path.
        __init__.__pydantic_base_init__ = True

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        # Comes first because a misspelt key would otherwise be reported as a missing one.
        if isinstance(data, Mapping):
            known = [field.alias or name for name, field in cls.model_fields.items()]
            for key in data:
                if key not in known and key not in cls.model_fields:
                    raise _unknown(str(key), known)
        return data

    def replace(self, dotted: Mapping[str, Any] | None = None, /, **changes: Any) -> Self:
        """A copy with some keys changed, validated again.

        Parameters
        ----------
        dotted : dict, optional
            New values by dotted key, such as `"damping.ratio"` or `"storey.1.x.spring.wall.yield_kN"`. In a
            list, a step is a number from 1, a range such as `2-5`, `*` for all, or an entry's name. A value
            may be a function of the present one, and `None` removes the key.
        **changes
            New values of whole keys, each in the unit that its key names.

        Returns
        -------
        Building
            Or whichever part of one this is called on. The original stays as it is.

        Examples
        --------
        >>> import simsys
        >>> school = simsys.read_building("school")
        >>> school.replace({"damping.ratio": 0.05}, p_delta=True).damping.ratio
        0.05
        >>> weaker = school.replace({"storey.1.x.spring.*.yield_kN": lambda force: 0.8 * force})
        """
        changes = {**(dotted or {}), **changes}
        paths = {key: changes.pop(key) for key in list(changes) if "." in key or callable(changes[key])}
        copy = self.without(**changes)
        if paths:
            copy = validate(type(self), key_paths.with_changes(copy, paths))
        remember_origins(copy, origins_of(self))
        return copy

    def without(self, *keys: str, **changes: Any) -> Self:
        """As `replace(**changes)`, with these keys back at their defaults."""
        known = list(type(self).model_fields)
        for key in keys:
            if key not in known:
                raise _unknown(key, known)
        return type(self)(**{key: getattr(self, key) for key in self.model_fields_set - set(keys)} | changes)


def _unknown(key: str, known: list[str]) -> InputError:
    return InputError(Text(f"unknown key '{key}'. ", f"キー '{key}' はない。") + _remedy(key, known))


def _remedy(key: str, known: list[str]) -> Text:
    """Prefers a key that differs only in case or unit, and then says that the unit matters."""
    for candidate in known:
        if candidate.lower() == key.lower():
            return suggestion(candidate, [candidate])
    stem, _, unit = key.partition("_")
    if unit in ("", "mm", "cm", "N", "t", "tf", "kg", "kgf", "MN", "kN_mm", "kN_cm", "N_mm", "N_m"):
        for candidate in known:
            if candidate.partition("_")[0] == stem and candidate.endswith(("_m", "_mm", "_kN")):
                return suggestion(candidate, [candidate]) + Text(
                    " Its value must be in the unit that the key names.", "値はキーの示す単位で与えること。"
                )
    return suggestion(key, known)

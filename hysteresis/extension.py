"""A rule that builds on another: its state is the other's, followed by fields of its own."""

from collections import namedtuple
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from hysteresis.ops import Value
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton


def extended(
    rule: Rule,
    own_kind: Any,
    own_start: Callable[..., Any],
    own_respond: Callable[..., Any],
    defaults: Mapping[str, float],
) -> Rule:
    """`rule` with a further state of the class `own_kind`, and further parameters with their `defaults`.

    ``own_start(skeleton, inner, **parameters)`` gives that state at rest, and
    ``own_respond(skeleton, inner, own, displacement)`` gives force, tangent and both new states.
    Kernels keep a state as one flat row of values, which is why the two are joined.
    """
    inner_kind, count = rule.state_kind, len(rule.state_kind._fields)
    prefix = own_kind.__name__.lower()
    fields = [*inner_kind._fields, *(f"{prefix}_{name}" for name in own_kind._fields)]
    kind: Any = namedtuple("State", fields)  # type: ignore[misc]

    def start(skeleton: Skeleton, **parameters: Value) -> Any:
        inner = rule.at_rest(skeleton, parameters)
        return kind(*inner, *own_start(skeleton, inner, **{name: parameters[name] for name in defaults}))

    def respond(skeleton: Skeleton, state: Any, displacement: Value) -> tuple[Value, Value, Any]:
        force, tangent, inner, own = own_respond(
            skeleton, inner_kind(*state[:count]), own_kind(*state[count:]), displacement
        )
        return force, tangent, kind(*(inner[:] + own[:]))

    return replace(rule, start=start, respond=respond, defaults={**rule.defaults, **defaults})

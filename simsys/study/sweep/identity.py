"""Everything that a sweep's numbers depend on, and what differs between two such lists."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import ground_motions
import hysteresis
import simsys
from ground_motions import Record
from simsys.analysis.own_rules import own_rules
from simsys.kernels.fingerprint import fingerprint
from simsys.study.sweep.space import Space

# Named by what is left out, so that a new or renamed folder counts.
_NOT_COMPUTING = {"cli", "explore", "report"}
_MAX_NAMED = 4


def checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@cache
def program() -> str:
    """The version, with a checksum of the code that computes: an edited checkout keeps its version number."""
    files = [
        file
        for root in (Path(package.__path__[0]) for package in (simsys, hysteresis, ground_motions))
        for file in sorted(root.rglob("*.py"), key=Path.as_posix)
        if _NOT_COMPUTING.isdisjoint(file.relative_to(root).parts)
    ]
    code = b"".join(file.read_bytes().replace(b"\r\n", b"\n") for file in files)
    return f"{simsys.__version__} (code {checksum(code)})"


def describe(space: Space, suite: Sequence[Record], **others: Any) -> dict[str, Any]:
    """The inputs as JSON. Parameters count by their values, so a list may stand for a range."""
    parameters = {}
    for name, array in space.values.items():
        values = array.tolist()
        if len(values) > 8:
            digest = checksum(json.dumps(values).encode())
            parameters[name] = f"{len(values)} values, {values[0]} ... {values[-1]} (checksum {digest})"
        else:
            parameters[name] = values if space.dimension[name] else values[0]
    inputs = {
        "simsys": program(),
        "records": {record.label: f"checksum {record.checksum}" for record in suite},
        "parameters": parameters,
        "order": {"records": [record.label for record in suite], "parameters": list(space.values)},
    }
    words = [each.tolist() for each in space.values.values() if each.dtype.kind in "OU"]
    named = json.dumps([words, others])
    if rules := [rule for rule in own_rules() if f'"{rule.name}"' in named]:
        inputs["own rules"] = {
            rule.name: fingerprint(rule.start, rule.respond, repr(rule.defaults), rule.reference).digest
            for rule in rules
        }
    return json.loads(json.dumps(inputs | others))


def differences(before: Mapping[str, Any], now: Mapping[str, Any]) -> str:
    """What changed, in words."""
    changes = list(_changes(before, now, ()))
    changes = [each for each in changes if not each.startswith("order")] or changes  # it follows the others
    more = [f"and {len(changes) - _MAX_NAMED} more"] if len(changes) > _MAX_NAMED else []
    return "; ".join(changes[:_MAX_NAMED] + more)


def _changes(before: Any, now: Any, place: tuple[str, ...]) -> Iterator[str]:
    if before == now:
        return
    if isinstance(before, list) and isinstance(now, list) and all(isinstance(e, dict) for e in before + now):
        before, now = ({str(number): each for number, each in enumerate(side, 1)} for side in (before, now))
    if isinstance(before, dict) and isinstance(now, dict):
        for key in before | now:
            yield from _changes(before.get(key), now.get(key), (*place, key))
    else:
        yield f"{'.'.join(place)} was {_shown(before)} and is now {_shown(now)}"


def _shown(value: Any) -> str:
    if value is None or isinstance(value, dict):
        return "not given" if value is None else "given"
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)

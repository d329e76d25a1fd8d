"""What programs can see of simsys. Run this file to add what is new to surface.json."""

import inspect
import json
from pathlib import Path

import typer.main

import ground_motions
import hysteresis
import simsys
from simsys.cli import _application

PINNED = Path(__file__).with_name("surface.json")


def arguments_of(thing):
    """Each argument with its place, if it has one, and its default."""
    if not callable(thing) or (isinstance(thing, type) and issubclass(thing, Exception)):
        return []
    if thing is simsys.Building:
        return list(thing.model_fields)
    return [
        ("" if each.kind is each.KEYWORD_ONLY else f"{place}: ") + str(each.replace(annotation=each.empty))
        for place, each in enumerate(inspect.signature(thing).parameters.values())
    ]


def keys_of(schema):
    return sorted({key for part in schema["$defs"].values() for key in part.get("properties", ())})


def surface():
    found = {
        f"{package.__name__}.{name}": arguments_of(getattr(package, name))
        for package in (simsys, ground_motions, hysteresis)
        for name in package.__all__
    }
    for name, command in typer.main.get_command(_application()).commands.items():
        found[f"simsys {name}"] = [flag for each in command.params for flag in each.opts if flag[0] == "-"]
    return found | {
        "rules": list(hysteresis.RULE_NAMES),
        "building keys": keys_of(simsys.Building.model_json_schema()),
    }


if __name__ == "__main__":
    pinned = json.loads(PINNED.read_text()) if PINNED.exists() else {}
    for name, parts in surface().items():
        pinned[name] = list(dict.fromkeys([*pinned.get(name, ()), *parts]))
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(parts)}" for name, parts in pinned.items())
    PINNED.write_text(f"{{\n{lines}\n}}\n")

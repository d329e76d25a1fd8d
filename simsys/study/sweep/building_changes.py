"""The buildings of a sweep: one file, with some of its keys set or scaled."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from simsys.building.building import Building
from simsys.errors import InputError
from simsys.inputs import key_paths
from simsys.inputs.key_paths import Place
from simsys.inputs.schema import validate
from simsys.inputs.toml_file import naming
from simsys.study.sweep.parameter import Parameter


class _Change(NamedTuple):
    places: list[Place]
    multiplies: bool


class BuildingChanges:
    """Changes apply in the order of the file, so that factors on one key multiply."""

    def __init__(self, building: Building, parameters: Mapping[str, Parameter]) -> None:
        self.keys = building.model_dump(mode="json", by_alias=True, exclude_unset=True, exclude_none=True)
        self.changes: dict[str, _Change] = {}
        self.wording: dict[str, str] = {}
        for name, parameter in parameters.items():
            if paths := parameter.set or parameter.scale:
                with naming(name):
                    self.changes[name] = self._change(paths, multiplies=bool(parameter.scale))
                self.wording[name] = f"{'scale' if parameter.scale else 'set'} {', '.join(paths)}"

    def _change(self, paths: tuple[str, ...], multiplies: bool) -> _Change:
        found = (place for path in paths for place in key_paths.find(self.keys, path, existing=multiplies))
        places = list(dict.fromkeys(found))
        for place in places:
            if multiplies and type(key_paths.value_at(self.keys, place)) not in (int, float):
                raise InputError(
                    f"{key_paths.spelt(place)} is not a number, so it cannot be scaled. Use 'set'.",
                    f"{key_paths.spelt(place)} は数値でないため倍率をかけられない。'set' を使うこと。",
                )
            for earlier, change in self.changes.items():
                if not multiplies and place in change.places:
                    raise InputError(
                        f"setting {key_paths.spelt(place)} would undo {earlier}. "
                        "Set a key once, and before scaling it.",
                        f"{key_paths.spelt(place)} を設定すると {earlier} が打ち消される。"
                        "1 つのキーは、倍率をかける前に 1 回だけ設定すること。",
                    )
        return _Change(places, multiplies)

    def building(self, values: Mapping[str, Any]) -> Building:
        keys = self.keys
        for name, (places, multiplies) in self.changes.items():
            for place in places:
                value = values[name] * key_paths.value_at(keys, place) if multiplies else values[name]
                keys = key_paths.changed(keys, place, value)
        return validate(Building, keys)

"""The values that stand in for what a building's description leaves out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from hysteresis.rules import rule_named
from simsys.building.building import AXES, Axis, Building
from simsys.building.storey_springs import Coupling, Spring
from simsys.inputs.schema import Description
from simsys.language import Text

_MEANINGS = {
    "cracking_ratio": Text("Cracking over yield strength, Qc/Qy", "ひび割れ耐力と降伏耐力の比 Qc/Qy"),
    "alpha_y": Text("Secant stiffness at yield over k1, αy", "降伏点剛性低下率 αy"),
    "post_yield_ratio": Text("Stiffness after yield over k1, k3/k1", "降伏後剛性比 k3/k1"),
    "unloading_exponent": Text("Unloading exponent", "除荷剛性低下指数"),
    "p_delta": Text("P-delta", "P-Δ 効果"),
    "base": Text("Base", "基礎"),
    "damping.modes": Text("Modes that have the damping ratio", "減衰定数を与える次数"),
    "limits.service_drift_angle": Text("Drift angle limit at level 1", "レベル 1 の層間変形角の制限値"),
    "limits.drift_angle": Text("Drift angle limit at level 2", "レベル 2 の層間変形角の制限値"),
    "limits.service_ductility": Text("Ductility limit at level 1", "レベル 1 の塑性率の制限値"),
    "limits.ductility": Text("Ductility limit at level 2", "レベル 2 の塑性率の制限値"),
    "limits.collapse_drift_angle": Text("Drift angle that counts as collapse", "倒壊とみなす層間変形角"),
}


@dataclass(frozen=True)
class Default:
    """One value that the user did not give, and where it stands in."""

    key: str  # as the file would spell it; `cracking_ratio` stands for a missing cracking or yield strength
    meaning: Text
    value: float | str | bool
    direction: Axis | None = None
    storeys: tuple[int, ...] = ()  # 1 is the ground storey; none for a key of the whole building
    spring: str | None = None  # its name, or else its rule

    @property
    def shown(self) -> Text:
        """The value as a report prints it."""
        if isinstance(self.value, bool):
            return Text("yes", "あり") if self.value else Text("no", "なし")
        if isinstance(self.value, str):
            return Text("fixed", "固定") if self.key == "base" else Text.of(self.value)
        return Text.of(f"1/{1 / self.value:.4g}" if self.key.endswith("angle") else f"{self.value:.3g}")


def dynamic_defaults(building: Building) -> list[Default]:
    """Those of a pushover or a time history. Storeys that share a default share one entry."""
    shared: dict[Default, list[int]] = {}
    for axis in AXES:
        for number, direction in enumerate(building.along(axis), 1):
            named: list[tuple[str, Spring | Coupling]] = [(s.name or s.rule, s) for s in direction.spring]
            if direction.coupling and direction.coupling.to_si():
                named.append(("K_B", direction.coupling))
            for name, spring in named:
                for key, value in _of_spring(spring):
                    storeys = shared.setdefault(Default(key, _MEANINGS[key], value, axis, spring=name), [])
                    storeys += [] if number in storeys else [number]
    whole: dict[str, float | str | bool] = {}
    if "p_delta" not in building.model_fields_set:
        whole["p_delta"] = building.p_delta
    if building.base is None:
        whole["base"] = "fixed"
    if building.damping and building.damping.kind == "rayleigh" and not building.damping.modes:
        whole["damping.modes"] = "1, 2"
    return [
        *(replace(default, storeys=tuple(storeys)) for default, storeys in shared.items()),
        *(Default(key, _MEANINGS[key], value) for key, value in whole.items()),
        *unset_keys(building.limits, "limits"),
    ]


def unset_keys(keys: Description, table: str) -> list[Default]:
    """The keys of one table, such as `building.static` in "static", that keep a default other than None."""
    found = []
    for name in type(keys).model_fields:
        key, value = f"{table}.{name}", getattr(keys, name)
        if name not in keys.model_fields_set and isinstance(value, int | float | str):
            found.append(Default(key, _MEANINGS.get(key, Text.of(key)), value))
    return found


def _of_spring(spring: Spring | Coupling) -> Iterator[tuple[str, float]]:
    if isinstance(spring, Spring):
        strengths = spring.cracking_kN, spring.yield_kN
    else:
        strengths = spring.cracking_kNm, spring.yield_kNm
    for key, value in rule_named(spring.rule).defaults.items():
        if None in strengths if key == "cracking_ratio" else getattr(spring, key) is None:
            yield key, value

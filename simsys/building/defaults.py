"""The values that stand in for what a building's description leaves out."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from hysteresis.rules import rule_named
from simsys.building.building import AXES, Axis, Building
from simsys.building.storey_springs import Coupling, RuleKeys
from simsys.inputs.schema import Description
from simsys.language import Text

_MEANINGS = {
    "cracking_ratio": Text("Cracking over yield strength, Qc/Qy", "ひび割れ耐力と降伏耐力の比 Qc/Qy"),
    "alpha_y": Text("Secant stiffness at yield over k1, αy", "降伏点剛性低下率 αy"),
    "post_yield_ratio": Text("Stiffness after yield over k1, k3/k1", "降伏後剛性比 k3/k1"),
    "unloading_exponent": Text("Unloading exponent", "除荷剛性低下指数"),
    "slip_exponent": Text("Slip exponent", "スリップ剛性低下指数"),
    "reloading_ratio": Text("Reloading ratio", "再載荷剛性比"),
    "stiffness_factor": Text("Factor on a beam's stiffness, for the slab", "スラブによる梁の剛性増大率"),
    "rigid_zones": Text("Rigid zones", "剛域"),
    "p_delta": Text("P-delta", "P-Δ 効果"),
    "base": Text("Base", "基礎"),
    "damping.modes": Text("Modes that have the damping ratio", "減衰定数を与える次数"),
    "limits.service_drift_angle": Text("Drift angle limit at level 1", "レベル 1 の層間変形角の制限値"),
    "limits.drift_angle": Text("Drift angle limit at level 2", "レベル 2 の層間変形角の制限値"),
    "limits.service_ductility": Text("Ductility limit at level 1", "レベル 1 の塑性率の制限値"),
    "limits.ductility": Text("Ductility limit at level 2", "レベル 2 の塑性率の制限値"),
    "limits.collapse_drift_angle": Text("Drift angle that counts as collapse", "倒壊とみなす層間変形角"),
    "static.structure": Text("Kind of structure", "構造形式"),
    "static.steel_height_ratio": Text("Share of the height in steel or timber", "鉄骨造・木造部分の高さの比"),
    "static.co": Text("Co of the first stage", "一次設計の標準せん断力係数 Co"),
    "static.co_ultimate": Text("Co of the required capacity", "必要保有水平耐力の標準せん断力係数 Co"),
    "static.drift_limit": Text("Drift angle limit under the design shears", "一次設計の層間変形角の制限値"),
    "static.column_base": Text("Column feet without a foundation beam", "基礎梁のない柱脚"),
    "static.steel_factor": Text("Factor on the main bars' yield point", "主筋の材料強度の割増率"),
    "static.shear_formula": Text("Formula of shear strength", "せん断耐力式"),
    "static.group_d": Text("What makes a member group D", "部材群の種別 D の判定方法"),
    "static.load_shape": Text("Shape of the load for Qu", "保有水平耐力の外力分布"),
    "static.capacity_drift_angle": Text("Drift angle at which Qu is read", "保有水平耐力時の層間変形角"),
    "static.clear_hinge_factor": Text("Margin against a hinge", "ヒンジが生じないとみなす余裕率"),
    "static.guarantee_margin": Text("Factor on the guarantee's shear", "保証設計のせん断力の割増率"),
    "static.failure_slope_ratio": Text("Slope after shear failure, over k1", "せん断破壊後の負勾配の比"),
    "static.failure_residual_ratio": Text("Strength left after shear failure", "せん断破壊後の残存耐力の比"),
}
_WORDS_JA = {
    "fixed": "固定",
    "frame": "ラーメン構造",
    "mean": "平均式",
    "any-brittle-member": "脆性部材が 1 つでもある場合",
    "ai": "Ai 分布",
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
            return Text(self.value, _WORDS_JA.get(self.value, self.value))
        return Text.of(f"1/{1 / self.value:.4g}" if self.key.endswith("angle") else f"{self.value:.3g}")


class _Part(NamedTuple):
    """A spring, a beam or a frame, with its place."""

    keys: Description
    direction: Axis
    storeys: Sequence[int]
    name: str | None


def dynamic_defaults(building: Building) -> list[Default]:
    """Those of a pushover or a time history. Storeys that share a default share one entry."""
    shared: dict[Default, set[int]] = {}
    for keys, axis, storeys, name in _parts(building):
        for key, value in _unset_in(keys):
            shared.setdefault(
                Default(key, _MEANINGS.get(key, Text.of(key)), value, axis, spring=name), set()
            ).update(storeys)
    whole: dict[str, float | str | bool] = {}
    if "p_delta" not in building.model_fields_set:
        whole["p_delta"] = building.p_delta
    if building.base is None:
        whole["base"] = "fixed"
    if building.damping and building.damping.kind == "rayleigh" and not building.damping.modes:
        whole["damping.modes"] = "1, 2"
    return [
        *(replace(default, storeys=tuple(sorted(storeys))) for default, storeys in shared.items()),
        *(Default(key, _MEANINGS[key], value) for key, value in whole.items()),
        *unset_keys(building.limits, "limits"),
    ]


def stored_defaults(building: Building, unused: tuple[str, ...]) -> str:
    """`dynamic_defaults` as text for a dataset's attribute, without the keys that start as `unused` do."""
    rows = [
        [each.key, each.meaning.en, each.meaning.ja, each.value, each.direction, each.storeys, each.spring]
        for each in dynamic_defaults(building)
        if not each.key.startswith(unused)
    ]
    return json.dumps({"storeys": building.storey_labels, "defaults": rows})


def restored_defaults(stored: str) -> tuple[list[str], list[Default]]:
    """The storeys' labels, and the defaults."""
    found = json.loads(stored)
    return found["storeys"], [
        Default(key, Text(en, ja), value, direction, tuple(storeys), spring)
        for key, en, ja, value, direction, storeys, spring in found["defaults"]
    ]


def unset_keys(keys: Description, table: str) -> list[Default]:
    """The keys of one table, such as `building.static` in "static", that keep a default other than None."""
    found = []
    for name in type(keys).model_fields:
        key, value = f"{table}.{name}", getattr(keys, name)
        if name not in keys.model_fields_set and isinstance(value, int | float | str):
            found.append(Default(key, _MEANINGS.get(key, Text.of(key)), value))
    return found


def _parts(building: Building) -> Iterator[_Part]:
    for axis in AXES:
        for number, direction in enumerate(building.along(axis), 1):
            yield from (_Part(each, axis, [number], each.name or each.rule) for each in direction.spring)
            if direction.coupling:
                yield _Part(direction.coupling, axis, [number], "K_B")
        for placed in building.plan.member:
            if spring := getattr(placed, axis):
                yield _Part(spring, axis, placed.storey, placed.name)
    for frame in building.frame:
        yield _Part(frame, frame.direction, (), frame.name)
        for kind in ("column", "beam", "wall", "joint"):
            for member in getattr(frame, kind):
                skeletons = [each for _, each in member if isinstance(each, RuleKeys)]
                name = getattr(member, "name", None) or kind
                yield from (
                    _Part(each, frame.direction, member.storey, name) for each in (member, *skeletons)
                )
    yield from (_Part(beam, beam.direction, beam.storey, beam.name) for beam in building.beam)


def _unset_in(keys: Description) -> Iterator[tuple[str, float | bool]]:
    if not isinstance(keys, RuleKeys):
        unset = type(keys).model_fields.keys() - keys.model_fields_set
        yield from ((key, getattr(keys, key)) for key in ("stiffness_factor", "rigid_zones") if key in unset)
    elif keys.stiffening_ratio or getattr(keys, "gap_m", None):
        return
    elif not isinstance(keys, Coupling) or keys.to_si():
        strengths = [value for key, value in keys if key.startswith(("cracking_kN", "yield_kN"))]
        own = keys.parameters or {}
        for key, value in rule_named(keys.rule).defaults.items():
            if key == "stiffening_ratio":
                continue
            if None in strengths if key == "cracking_ratio" else getattr(keys, key, own.get(key)) is None:
                yield key, value

"""Refuses isolation, dampers and damping that the rest of a building cannot take."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from simsys.errors import InputError
from simsys.language import Text

if TYPE_CHECKING:
    from simsys.building.building import Building, Direction, Storey

_BY_PART = ("initial-stiffness", "tangent-stiffness", "strain-energy")
_OF_STOREY_SPRINGS = ("gap_m", "hysteretic_damper", "damping_ratio", "lower_factor", "upper_factor")


def check_devices(building: "Building") -> None:
    for place, fault in _faults(building):
        raise InputError(Text(f"{place}: ", f"{place}：") + fault)


def _faults(building: "Building") -> Iterator[tuple[str, Text]]:
    for number, storey in enumerate(building.storey, 1):
        if storey.isolation or storey.isolator_displacement_m:
            yield from ((f"storey {number}", fault) for fault in _of_isolation(building, storey, number))
        for axis, keys in (("x", storey.x), ("y", storey.y)):
            if keys:
                yield from ((f"storey {number}, {axis}", fault) for fault in _of_keys(building, storey, keys))
    for number, member in enumerate(building.plan.member, 1):
        for key in _OF_STOREY_SPRINGS:
            if any(each and key in each.model_dump(exclude_defaults=True) for each in (member.x, member.y)):
                yield (
                    f"plan, member {number}",
                    Text(
                        f"'{key}' is for the springs of whole storeys. Remove it, or use those.",
                        f"'{key}' は層のばね専用である。削除するか、各層をばねで与えること。",
                    ),
                )
    if building.isolation_storey is None:
        for key in (key for key in building.limits.model_fields_set if "isolat" in key):
            if getattr(building.limits, key):
                yield (
                    "limits",
                    Text(
                        f"'{key}' needs an isolation storey. Mark one with isolation = true, or remove it.",
                        f"'{key}' には免震層が必要である。層に isolation = true を与えるか、削除すること。",
                    ),
                )
    ratios = building.damping and building.damping.mode_ratios
    modes = len(building.storey) * (3 if building.has_rigid_floors else 1)
    modes = modes - (building.isolation_storey or 0) or modes - 1
    highest = building.damping and building.damping.modes and building.isolation_storey
    if ratios and len(ratios) > modes:
        yield (
            "damping",
            Text(
                f"'mode_ratios' has {len(ratios)} ratios, but the structure has {modes} modes. Give fewer.",
                f"'mode_ratios' に {len(ratios)} 個の値があるが、モードは {modes} 次までである。減らすこと。",
            ),
        )
    elif highest and building.damping and building.damping.modes and building.damping.modes[1] > modes:
        yield (
            "damping",
            Text(
                f"'modes' are those of the structure above the isolators, which has {modes}. Lower them.",
                f"'modes' は上部構造の次数で、{modes} 次までである。低い次数とすること。",
            ),
        )


def _of_isolation(building: "Building", storey: "Storey", number: int) -> Iterator[Text]:
    if not storey.isolation:
        yield Text(
            "'isolator_displacement_m' belongs to the isolation storey. Add isolation = true, or remove it.",
            "'isolator_displacement_m' は免震層のキーである。isolation = true を加えるか、削除すること。",
        )
    if number != building.isolation_storey:
        yield Text(
            f"storey {building.isolation_storey} has 'isolation' too, and a building takes one such storey. "
            "Remove it from one of them.",
            f"{building.isolation_storey} 層にも 'isolation' がある。"
            "免震層は 1 つまでである。一方を削除すること。",
        )
    has_members = building.frame or building.column or building.wall or building.plan.member or building.wpc
    if has_members or building.directions != building.spring_directions or not building.directions:
        yield Text(
            "'isolation' needs a lumped model, with springs in every storey and no frames, members or "
            "precast walls. Give the isolators and each storey as springs; "
            "`simsys reduce` makes those of a frame.",
            "'isolation' は、全層をばねで表した質点系モデルに限る（骨組、部材、WPC 壁は不可）。"
            "支承と各層をばねで与えること。骨組のばねは `simsys reduce` で得られる。",
        )
    for axis in building.directions:
        if any(keys.coupling for keys in building.along(axis)[max(number - 2, 0) : number]):
            yield Text(
                f"along {axis}, 'coupling' cannot join the isolation storey to another. "
                "Remove it here, and from the storey below.",
                f"{axis} 方向の 'coupling' で免震層と他の層は結べない。この層と直下の層から削除すること。",
            )
    if any(number in block.numbers(building.storey_labels) for block in building.limits.storey):
        yield Text(
            "[[limits.storey]] names the isolation storey, which has no drift angle or ductility. "
            "Give 'isolator_displacement_m' and 'isolation_shear_coefficient' under [limits].",
            "[[limits.storey]] に免震層があるが、免震層に層間変形角と塑性率はない。"
            "[limits] に 'isolator_displacement_m' と 'isolation_shear_coefficient' を与えること。",
        )


def _of_keys(building: "Building", storey: "Storey", keys: "Direction") -> Iterator[Text]:
    names = [damper.name for damper in keys.damper if damper.name]
    for name in (name for name in names if names.count(name) > 1):
        yield Text(
            f"two dampers are named '{name}'. Give each its own name.",
            f"2 つのダンパーの名前が '{name}' である。別の名前とすること。",
        )
    if keys.damper and building.has_rigid_floors:
        yield Text(
            "a 'damper' has no place in plan, so rigid floors cannot take it. "
            'Set model = "lumped", or remove it.',
            "'damper' は平面上の位置をもたないため、剛床モデルでは扱えない。"
            'model = "lumped" とするか、削除すること。',
        )
    if keys.spring and not storey.isolation and all(spring.hysteretic_damper for spring in keys.spring):
        yield Text(
            "every spring is a 'hysteretic_damper'. Add the structure's own spring, or remove the mark.",
            "すべてのばねが 'hysteretic_damper' である。主架構のばねを加えるか、この指定を削除すること。",
        )
    if keys.spring and all(spring.gap_m for spring in keys.spring):
        yield Text(
            "every spring has a 'gap_m', so nothing holds the storey at rest. Add a spring without one.",
            "すべてのばねに 'gap_m' があり、静止時に層を支えるものがない。隙間のないばねを加えること。",
        )
    if not storey.isolation and any(each.has_bounds and not each.hysteretic_damper for each in keys.spring):
        yield Text(
            "'lower_factor' and 'upper_factor' are for isolators and dampers. "
            "Mark the spring with hysteretic_damper = true, or remove them.",
            "'lower_factor' と 'upper_factor' は支承とダンパー専用である。"
            "ばねに hysteretic_damper = true を与えるか、削除すること。",
        )
    ratios = {keys.damping_ratio, *(spring.damping_ratio for spring in keys.spring)} - {None}
    if not ratios:
        return
    if storey.isolation and any(ratios):
        yield Text(
            "isolators get no structural damping. Remove 'damping_ratio', and give any viscous damping of "
            'theirs as a damper of kind = "linear".',
            "免震層のばねに構造減衰は与えない。'damping_ratio' を削除し、"
            '粘性減衰は kind = "linear" のダンパーとして与えること。',
        )
    if not keys.spring:
        yield Text(
            "'damping_ratio' needs a spring beside it. Add one, or remove the key.",
            "'damping_ratio' にはばねが必要である。ばねを加えるか、このキーを削除すること。",
        )
    if building.damping and building.damping.kind not in _BY_PART and not storey.isolation:
        kinds = ", ".join(f'"{kind}"' for kind in _BY_PART)
        yield Text(
            f"'damping_ratio' cannot act under damping of kind = \"{building.damping.kind}\". "
            f"Choose one of {kinds}, or remove it.",
            f"減衰が kind = \"{building.damping.kind}\" の場合、'damping_ratio' は使えない。"
            f"{kinds} のいずれかとするか、削除すること。",
        )

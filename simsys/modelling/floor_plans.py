"""A building's floors and springs in plan, from the same data that give its eccentricity ratios."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from simsys.building.building import AXES, Building
from simsys.errors import InputError
from simsys.formulas import regularity
from simsys.language import Text
from simsys.members import elastic
from simsys.members.grid import lay_out
from simsys.modelling.from_members import member_springs
from simsys.modelling.stated_plan import PlacedSpring, stated_centres, stated_springs, storey_plan
from simsys.models.rigid_floors import FloorPlans, PlanSpring
from simsys.units import KILO

FARTHEST_CENTRE = 2.0  # from the middle of a storey's members, over their extent


@dataclass(frozen=True)
class StoreyPlans:
    """Every storey resists sway both ways and twist, and has a known centre of mass."""

    building: Building
    springs: list[PlacedSpring]
    storeys: list[regularity.Torsion]

    @classmethod
    def of(cls, building: Building) -> Self:
        if building.plan.member:
            springs, centres = list(stated_springs(building)), stated_centres(building)
        else:
            springs = [
                PlacedSpring(each.name, each.storey, (each.x_m, each.y_m), axis, each.spring)
                for axis in AXES
                for each in member_springs(building, axis)
            ]
            centres = elastic.centres_of_mass({axis: lay_out(building, axis) for axis in AXES})
        storeys = []
        for number, centre in enumerate(centres, 1):
            place = Text(f"{building.name}: storey {number}", f"{building.name}：{number} 層")
            if centre is None:
                raise InputError(
                    f"{place}: rigid floors need the centre of the mass that it carries. "
                    "Give 'centre_of_mass_x_m' and 'centre_of_mass_y_m'.",
                    f"{place.ja}：剛床モデルには支持する質量の重心が必要である。"
                    "'centre_of_mass_x_m' と 'centre_of_mass_y_m' を指定すること。",
                )
            if (plan := storey_plan(springs, number, centre)) is None:
                resisted = {each.axis for each in springs if each.storey == number}
                sways = (Text(f"sway along {a}", f"{a} 方向の変形") for a in AXES if a not in resisted)
                motion = next(sways, Text("twist", "ねじれ"))
                raise InputError(
                    f"{place} is unstable: nothing resists its {motion}. "
                    "Give it members along x and along y, on three lines or more.",
                    f"{place.ja}は不安定で、{motion.ja}に抵抗する部材がない。"
                    "x・y 両方向の部材を 3 構面以上に配置すること。",
                )
            positions = np.array([each.position for each in springs if each.storey == number])
            if (
                abs(centre - positions.mean(axis=0)) > np.ptp(positions, axis=0).max() * FARTHEST_CENTRE
            ).any():
                raise InputError(
                    f"{place}: its centre of mass, ({centre[0]:g}, {centre[1]:g}), "
                    "lies far outside its members. "
                    "Give it in m, in their coordinates.",
                    f"{place.ja}：重心 ({centre[0]:g}, {centre[1]:g}) が部材から大きく離れている。"
                    "部材と同じ座標で、m で指定すること。",
                )
            storeys.append(plan)
        return cls(building, sorted(springs, key=lambda each: each.storey), storeys)

    def _radius(self, number: int) -> float:
        """As stated, or else that of a uniform rectangle over the storey's members."""
        positions = [each.position for each in self.springs if each.storey == number]
        sides = np.ptp(positions, axis=0)
        return self.building.storey[number - 1].gyration_radius_m or float(np.sqrt(sides @ sides / 12))

    @cached_property
    def floors(self) -> FloorPlans:
        storeys = self.building.storey
        centres = np.array([plan.centre_of_mass for plan in self.storeys])
        return FloorPlans(
            [
                PlanSpring(*each[:4], each.spring.to_si(storeys[each.storey - 1].height_m))
                for each in self.springs
            ],
            np.array([storey.weight_kN * KILO for storey in storeys]),
            centres,
            np.array([self._radius(number) for number in range(1, len(storeys) + 1)]),
            np.array(self.building.plan.input_point_m or centres[0]),
        )

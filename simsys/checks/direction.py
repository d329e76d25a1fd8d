"""One direction of load, with all that its conditions need."""

from functools import cached_property

from simsys.building.building import Axis, Building
from simsys.checks.missing import Value, derive, stated
from simsys.checks.sway import Sway
from simsys.checks.ultimate import Ultimate
from simsys.checks.whole_building import WholeBuilding
from simsys.errors import InputError
from simsys.formulas import loading, regularity
from simsys.formulas.loading import Array
from simsys.members.column_beam import Forces, Placed
from simsys.modelling.choice import is_checked_on_frame
from simsys.modelling.stated_plan import without_twist


class LoadDirection:
    def __init__(self, whole: WholeBuilding, axis: Axis) -> None:
        self.whole, self.axis, self.building = whole, axis, whole.building
        self.settings, self.stated = whole.building.static, whole.building.along(axis)
        self.analysis = whole.analyses[axis]
        self.layout = self.analysis.layout
        self.sway = Sway(whole, axis)
        self.ultimate = Ultimate(whole, axis, self.sway)

    def is_in_storeys(self, placed: Placed) -> bool:
        """Not in the penthouse, whose members have only the first stage of design."""
        return placed.storey <= len(self.whole.numbers)

    @cached_property
    def design_forces(self) -> dict[Placed, list[Forces]]:
        """Each member's seismic forces in the first stage, in each reading. Twist only raises them."""
        scales = [each.number for each in self.whole.design_shears] / loading.ai_shears(self.building)
        found = {}
        for placed in self.layout.members:
            scale = self.sway.twist(placed) * float(scales[max(placed.storey, 1) - 1])
            readings = (each.forces[placed] for each in self.analysis.elastic if placed in each.forces)
            found[placed] = [
                Forces(scale * own.axial, scale * own.shear, (scale * own.moments[0], scale * own.moments[1]))
                for own in readings
            ]
        return found

    @cached_property
    def width(self) -> Value:
        """In m: between the outermost members, or as stated if that is not beyond their faces."""
        own = getattr(self.settings, self.axis).width_m
        ends = [at for placed in self.layout.members for at in (placed.start, placed.end)]
        if ends and (extent := (max(ends) - min(ends)) / 1000):
            faces = max((each.depth for each in self.layout.all_columns), default=0)
            is_credible = own and (self.analysis.missing_stiffness or own <= extent + faces / 1000)
            own = own if is_credible else extent
        return stated(own, f"static.{self.axis}.width_m")

    @cached_property
    def slenderness(self) -> Value:
        return derive(regularity.slenderness, Value(self.whole.height), self.width)


def ds_fes(building: Building, direction: Axis) -> Array:
    """Ds x Fes of each storey. Times `loading.ai_shears` it is the required capacity's shape."""
    whole = WholeBuilding(without_twist(building), is_checked_on_frame(building))
    ultimate = LoadDirection(whole, direction).ultimate
    if keys := ", ".join(ultimate.missing_ds_fes):
        raise InputError(
            f"{building.name}: Ds x Fes along {direction} needs {keys}. Add them.",
            f"{building.name}：{direction} 方向の Ds・Fes には {keys} が必要である。追加すること。",
        )
    return ultimate.ds_fes

"""Where each number of a block of runs lives. All of them are rows of one array, `work`, a run to a lane."""

from typing import Any, NamedTuple

from hysteresis.failure import Damage, FallingBranch
from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton, build_skeleton

MAX_COMPONENTS = 6

# The first rows belong to the run as a whole.
(
    ZERO,
    DT,
    RECORD_SAMPLES,
    TIME,
    LOST,  # 1 if a step found no equilibrium
    INPUT_ENERGY,  # relative
    DAMPING_ENERGY,
    KINETIC_ENERGY,
    LINEAR_ENERGY,  # of the linear parts, P-delta and the preload
    SPRING_ENERGY,
    PEAK_INPUT_ENERGY,
    GROUND,  # a row for each component, as have the next two
) = range(12)
NEXT_GROUND = GROUND + MAX_COMPONENTS
GROUND_SUM = NEXT_GROUND + MAX_COMPONENTS  # at the two ends of the step
FREEDOMS = GROUND_SUM + MAX_COMPONENTS

# Then come the degrees of freedom, each with these rows.
(
    DISPLACEMENT,
    VELOCITY,
    ACCELERATION,
    PREDICTED_DISPLACEMENT,
    PREDICTED_VELOCITY,
    LAST_DISPLACEMENT,
    MOVE,  # over the step
    RIGHT_SIDE,
    PRELOAD,
    SEARCH_START,
    SEARCH_DIRECTION,
    HAS_MASS,  # 1 or 0
    HOLD,  # a trace of stiffness, for a freedom without mass
    INERTIA,  # M influence, a row for each component
) = range(14)
FREEDOM_ROWS = INERTIA + MAX_COMPONENTS + 1  # odd, which spreads the freedoms over the cache

# A spring's rows start with its skeleton and falling branch.
BRANCH = len(Skeleton._fields)
_OWN = BRANCH + len(FallingBranch._fields)
(
    TOLERANCE,
    FIXED_DAMPING,
    DAMPING_PER_SLOPE,
    DAMPING,
    SLOPE,  # of the line that it is taken to be on
    INTERCEPT,
    DEFORMATION,  # these three are what its rule gave at the last trial
    FORCE,
    TANGENT,
    PREDICTED_DEFORMATION,
    LAST_DEFORMATION,
    LAST_FORCE,
    LAST_DAMPING_FORCE,
    TWICE_WORK,
    HIGHEST,
    LOWEST,
    PEAK_FORCE,
    NEXT_EVENT,
    EVENT_DEFORMATION,  # a row for each event
) = range(_OWN, _OWN + 19)
EVENTS = 3  # cracking, yield and failure
EVENT_TIME = EVENT_DEFORMATION + EVENTS
# Two copies follow of its damage and its rule's state. They take turns to be the committed one.
STATES = EVENT_TIME + EVENTS
RULE_STATE = len(Damage._fields)

# An observer's rows.
VALUE, PEAK, OBSERVER_ROWS = range(3)


def state_kind(rule: Rule) -> Any:
    return type(rule.start(build_skeleton(1.0, 1.0)))


class Variant(NamedTuple):
    """What a kernel is compiled for."""

    rules: tuple[Rule, ...]
    can_fail: bool
    terms: int  # in the longest kinematic row
    components: int
    is_tridiagonal: bool
    width: int

    @property
    def state_rows(self) -> int:
        return RULE_STATE + max((len(state_kind(rule)._fields) for rule in self.rules), default=0)

    @property
    def spring_rows(self) -> int:
        return STATES + 2 * self.state_rows + 1  # odd, which spreads the springs over the cache


class Plan(NamedTuple):
    """What the runs of a block share: counts, the first row of each part, and flat arrays.

    A degree of freedom is named by its first row. A matrix is its lower skyline, row by row.
    """

    freedoms: int
    skyline_start: Any  # for each equation, its first column
    skyline_diagonal: Any  # and the place of its diagonal
    skyline_size: int
    factors: int
    linear_matrix: int  # M + gamma dt C + beta dt^2 K
    mass_matrix: int
    stiffness_matrix: int

    stiffness_entries: int  # of the lower triangle, the diagonal halved
    stiffness_freedoms: Any  # two for each entry
    stiffness_values: int
    damping_entries: int
    damping_freedoms: Any
    damping_values: int

    springs: int
    first_spring: int
    rule_bounds: Any  # springs are sorted by rule
    term_freedoms: Any
    term_coefficients: Any
    pair_places: Any  # in the skyline, for each pair of a spring's terms
    pair_coefficients: Any

    observers: int  # each the sum of two terms
    first_observer: int
    observed_rows: Any
    observed_coefficients: Any
    limits: int
    limited_rows: Any
    limit_values: Any

    recorded: int
    recorded_rows: Any

"""Where each number of a block of runs lives. All of them are rows of one array, `work`, a run to a lane."""

from typing import Any, NamedTuple

from hysteresis.rule import Rule
from hysteresis.skeleton import Skeleton
from simsys.kernels.dampers.law import MAX_CONSTANTS, Law

MAX_COMPONENTS = 6


# The first rows belong to the run as a whole.
(
    ZERO,
    DT,
    RECORD_SAMPLES,  # 0 once the run has ended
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
FIRST_DOF = GROUND_SUM + MAX_COMPONENTS

# Then come the degrees of freedom, each with these rows.
(
    DISPLACEMENT,
    PEAK_DISPLACEMENT,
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
    INVERSE_MASS,  # where the masses are lumped
    HOLD,  # a trace of stiffness, for a freedom without mass
    SMOOTH_ACCELERATION,  # at the step's end, had no spring turned a corner
    IMBALANCE,  # a sudden force; 0 between uses
    RESPONSE,  # to that force
    SCRATCH,
    INERTIA,  # M influence, a row for each component
) = range(20)
DOF_ROWS = (INERTIA + MAX_COMPONENTS) | 1  # odd, which spreads them over the cache

# A spring's rows start with its skeleton.
_OWN = len(Skeleton._fields)
(
    FAILURE_FORCE,
    NEGATIVE_SCALE,  # from a negative deformation to the positive one of the same ductility
    TOLERANCE,
    FIXED_DAMPING,
    TANGENT_DAMPING,  # c over the tangent stiffness, in s
    DAMPING_PER_SLOPE,  # the same, but 0 on a falling branch
    MOBILITY,  # the largest acceleration that a unit force in it gives a mass
    SLOPE,  # of the line that it is taken to be on
    INTERCEPT,
    SLOPE_CHANGE,  # within the step
    INTERCEPT_CHANGE,
    SMOOTH_DEFORMATION,  # at the step's end, had no spring turned a corner
    CORNER_SHARE,  # of the step, gone by when it turned its corner
    CORNER_JUMP,  # there, of its force with that of its damping
    CORNER_KINK,  # and of the rate of that force
    CORNER_FORCE,  # if it starts to fall there, else 0
    DEFORMATION,  # this, the force and the tangent are what its rule gave at the last trial
    PEAK_DEFORMATION,
    FORCE,
    PEAK_FORCE,
    TANGENT,
    PREDICTED_DEFORMATION,
    LAST_DEFORMATION,
    LAST_FORCE,
    TWICE_WORK,
    HIGHEST,
    LOWEST,
    NEXT_EVENT,
    EVENT_DEFORMATION,  # a row for each event
) = range(_OWN, _OWN + 29)
EVENTS = 3  # cracking, yield and failure
EVENT_TIME = EVENT_DEFORMATION + EVENTS
# Two copies follow of its rule's state. They take turns to be the committed one.
STATES = EVENT_TIME + EVENTS

# A damper's rows. Each of the four readings is followed by its peak, and so serves as an observer.
DAMPER_READ_FORCE, DAMPER_STROKE, DAMPER_STROKE_RATE, DAMPER_WORK = range(0, 8, 2)
(
    DAMPER_FLEXIBILITY,  # of its spring in series
    DAMPER_MOBILITY,  # the acceleration across it under a unit force
    DAMPER_MAX_SHARE,
    DAMPER_LEAST_COMPLIANCE,
    DAMPER_COMPLIANCE,  # this and the next state the step's `Demand`
    DAMPER_OFFSET,  # its target, less the velocity
    DAMPER_SLOPE,  # of the line that it is taken to be on
    DAMPER_INTERCEPT,
    DAMPER_PREDICTED_VELOCITY,
    DAMPER_VELOCITY,  # this, the force and the tangent are those of the last trial
    DAMPER_FORCE,
    DAMPER_TANGENT,
    DAMPER_LAST_DEFORMATION,
    DAMPER_LAST_FORCE,
    DAMPER_LAST_VELOCITY,  # of the element behind the spring
    DAMPER_CONSTANTS,
) = range(8, 24)
DAMPER_ROWS = (DAMPER_CONSTANTS + MAX_CONSTANTS) | 1

# An observer's rows. A displacement, a deformation or a force is followed by its peak, and so serves as one.
VALUE, PEAK, EARLIER_PEAK, OBSERVER_ROWS = range(4)  # the third, without the last step, is for accelerations


class Variant(NamedTuple):
    """What a kernel is compiled for."""

    rules: tuple[Rule, ...]
    can_fail: bool
    terms: int  # in the longest kinematic row
    components: int
    is_tridiagonal: bool
    width: int
    laws: tuple[Law, ...] = ()  # of its dampers

    @property
    def state_rows(self) -> int:
        return max((len(rule.state_kind._fields) for rule in self.rules), default=0)

    @property
    def spring_rows(self) -> int:
        return (STATES + 2 * self.state_rows) | 1  # odd, which spreads the springs over the cache


class Plan(NamedTuple):
    """What the runs of a block share: counts, the first row of each part, and flat arrays.

    A degree of freedom is named by its first row. A matrix is the lower triangle of the factors' pattern,
    column by column, each column with its diagonal first.
    """

    n_dof: int
    n_entries: int
    diagonals: Any  # the place of each, and last `n_entries`
    entry_dofs: Any  # for each entry, the degree of freedom of its row
    row_bounds: Any  # of each row's entries in the next two, without its diagonal
    row_places: Any
    row_columns: Any
    is_lumped: bool  # the mass matrix is diagonal, and has no zero there
    couples_masses: bool  # it is not diagonal
    factors: int
    linear_matrix: int  # M + gamma dt C + beta dt^2 K
    instant_factors: int
    instant_matrix: int  # the same, for a step of `instant`
    instant: float  # s: so short that a sudden force meets only inertia, wherever there is any
    mass_matrix: int
    stiffness_matrix: int

    stiffness_entries: int  # of the lower triangle, the diagonal halved
    stiffness_dofs: Any  # two for each entry
    stiffness_values: int
    damping_entries: int
    damping_dofs: Any
    damping_values: int

    n_springs: int
    first_spring: int
    rule_bounds: Any  # springs are sorted by rule
    n_dampers: int
    first_damper: int
    law_bounds: Any  # dampers are sorted by law
    term_dofs: Any  # of the springs, then of the dampers
    term_coefficients: Any
    pair_places: Any  # in a matrix, for each pair of a spring's terms
    pair_coefficients: Any

    n_sums: int  # of two terms each; an observer is a chain of them
    first_observer: int
    observed_rows: Any
    observed_coefficients: Any
    n_accelerations: int
    acceleration_rows: Any  # of the observers that hold one
    n_limits: int
    limited_rows: Any
    limit_values: Any

    n_recorded: int
    recorded_rows: Any

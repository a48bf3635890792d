"""The constants of the moves for real fleets. Those that they share with EDFA+'s others are in `plus.parameters`."""

from typing import NamedTuple


class StepParameters(NamedTuple):
    """One step of ruin and recreate."""

    mean_removed: float = 9.0
    # Where times count, few routes suit a stop, so shorter strings are cut from more of them.
    string_share: float = 0.4  # of a mean route
    short_string: float = 4.5  # stops, if that is more
    partners: int = 44  # beside which an insertion is tried
    routes_ends: float = 3.0  # on average, an insertion also tries the ends of so many routes
    blink: float = 0.02  # the chance that a position is passed over

    # The chances that a step does more, and what it then does.
    tail_swap: float = 0.06  # two routes exchange their tails
    hand_over: float = 0.06  # a route goes to another kind of vehicle
    neighbours_exchange: float = 0.3  # in such a step, that it is the vehicle of a route nearby
    new_route: float = 0.1  # one is opened on credit, and judged when it is full
    whole_route: float = 0.3  # in such steps, that a route is emptied
    longest_emptied: int = 30  # stops
    credit: float = 0.2  # stops with prizes are taken at a loss, and dropped again if that does not pay
    most_credit: float = 4.0  # in prizes
    longest_dropped: int = 8  # stops in a row
    most_pulled: int = 10  # unserved stops that get another chance in one step
    most_pulled_for_a_route: int = 50
    strict: float = 0.5  # while stops of some priority are unserved: every rule is hard, and any stop may be left out
    important_first: float = 0.7  # in such a step, stops are inserted by their priority


class StrainParameters(NamedTuple):
    """Each route has a factor on its penalties, which changes whenever a step touches it.

    With one penalty for all, a single route that cannot be mended would raise it until no other could move. Where
    only loads count, any route can relieve another, and this gave worse plans.
    """

    growth: float = 1.04  # while it breaks a rule
    decay: float = 0.996
    most: float = 300.0


STEP = StepParameters()
STRAIN = StrainParameters()

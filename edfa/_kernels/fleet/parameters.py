"""The constants of the moves that only the search for real fleets has."""

from typing import NamedTuple


class StepParameters(NamedTuple):
    """One step of ruin and recreate."""

    mean_removed: float = 9.0
    # Where times count, few routes suit a stop, so shorter strings are cut from more of them.
    string_share: float = 0.4  # the longest string, as a share of a mean route
    short_string: float = 4.5  # but a string may always have this many stops
    partners: int = 44  # the number of partners next to which an insertion is tried
    routes_ends: float = 3.0  # on average, an insertion also tries the ends of so many routes
    blink: float = 0.02  # the chance that a position is skipped

    # The chances that a step does more, and what it then does.
    tail_swap: float = 0.06  # two routes exchange their tails
    change_vehicle: float = 0.06  # a route goes to another kind of vehicle
    neighbours_exchange: float = 0.3  # in such a step, two ruined routes exchange their vehicles
    new_route: float = 0.1  # a route is opened whatever it costs, and is judged only after it is filled
    whole_route: float = 0.3  # in a step that changes a vehicle or opens a route, one route is emptied
    longest_emptied: int = 30  # the most stops that such a route may have
    credit: float = 0.2  # stops with prizes are taken at a loss, and dropped again if that does not pay
    most_credit: float = 4.0  # a stop may then cost up to this multiple of its prize
    longest_dropped: int = 8  # the most stops in a row that are dropped together
    most_retried: int = 10  # unserved stops that get another chance in one step
    most_retried_for_a_route: int = 50
    strict: float = 0.5  # while stops without a prize are unserved, a step is strict, as `step` explains
    important_first: float = 0.7  # in such a step, stops are inserted by their priority


class RoutePenaltyParameters(NamedTuple):
    """Each route has a factor on its penalties, which changes whenever a step touches it.

    With one penalty for all routes, a single route that cannot be repaired would raise it until no other could
    change. The factors are not used where only loads count, because there they gave worse plans.
    """

    growth: float = 1.04  # the factor is multiplied by this while the route breaks a rule, and else by `decay`
    decay: float = 0.996
    most: float = 300.0


STEP = StepParameters()
ROUTE_PENALTY = RoutePenaltyParameters()

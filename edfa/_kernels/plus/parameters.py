"""The constants of EDFA+'s moves, a group for each. numba compiles them in, so they cost no look-up."""

from typing import NamedTuple


class AttractionParameters(NamedTuple):
    """One meeting of two fireflies: edge assembly, and a descent that repairs its result."""

    another_cycle_chance: float = 0.65  # that a try exchanges one more cycle nearby
    repair_rounds: int = 4  # of descent, until the plan is feasible
    penalty_rise: float = 4.0  # from one round to the next
    feasible_share: float = 0.4  # of first rounds; the penalties follow it
    penalty_step: float = 0.05  # how fast they do


class DescentParameters(NamedTuple):
    """The local search around the legs that have changed."""

    partners: int = 10  # of each kind, for each customer
    longest_moved: int = 3  # customers in the string that is moved
    longest_returned: int = 2  # and in the one that takes its place
    detour: float = 0.5  # a new leg may cost this much of the leg that it replaces, beyond what the best move saves
    most_moves: int = 10  # for each customer; only rounding could need more


class SqueezeParameters(NamedTuple):
    """Forcing a customer in. The greater their weight, the less distance counts, so easy cases leave a short plan."""

    detour: float = 3.0  # in mean legs for each unit of weight; an insertion within the rules may add no more
    first_penalty: float = 1.5  # as a multiple of the usual ones; it grows with the square of the weight
    highest_penalty: float = 100.0
    most_moves: int = 20  # to mend the plan
    partners: int = 10
    least_gain: float = 0.01  # of a move, in mean legs times that multiple


class StirringParameters(NamedTuple):
    """The random moves after an ejection."""

    tries: int = 400
    partners: int = 15
    most_added: int = 20  # by one move, in mean legs; until then, one for each unit of weight


class EjectionParameters(NamedTuple):
    """Ejecting customers to make room for one."""

    most_ejected: int = 5  # for one customer
    noise: float = 0.01  # added to each one's weight, to break ties; so is this much for each mean leg of detour
    remoteness: float = 0.5  # the share of an ejected customer's distance from the depot that counts as detour
    most_routes: int = 30  # that are searched
    effort: int = 200_000  # branches, after which the search takes the best so far


ATTRACTION = AttractionParameters()
DESCENT = DescentParameters()
SQUEEZE = SqueezeParameters()
STIRRING = StirringParameters()
EJECTION = EjectionParameters()

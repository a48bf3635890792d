"""The constants of EDFA+'s moves, a group for each. numba compiles them in, so they cost no look-up."""

from typing import NamedTuple


class NeighbourhoodParameters(NamedTuple):
    """The lists of near customers that keep a move's cost independent of the instance's size."""

    nearest: int = 80  # by distance, for each customer: where strings are cut
    partners: int = 60  # that best precede it, and as many that best follow: where it is inserted
    waiting_weight: float = 0.2  # against lateness, in how well one customer follows another


class RuinParameters(NamedTuple):
    """String removal, with the settings of Christiaens and Vanden Berghe (2020)."""

    mean_removed: float = 10.0  # customers in one step
    longest_string: float = 10.0
    split_chance: float = 0.5  # that a string's middle is spared
    partners_chance: float = 0.5  # that strings are cut at partners, who are near in time too, and not at the nearest
    fitting_swap_chance: float = 0.5  # that two of the cut routes exchange their tails, if those fit
    near_pool_chance: float = 0.3  # in a real fleet's search for room, that the ruin is centred on someone left out


class RecreateParameters(NamedTuple):
    """Greedy insertion with blinks."""

    blink_chance: float = 0.01  # that a position is passed over
    # A cheap position leaves little to gain, so the search ends at a partner who is far by comparison.
    cheap_enough: float = 0.7  # times the distance to that partner
    surely_tried: int = 2  # pairs of partners, before one can end it
    random_order_tickets: int = 4  # in the draw of the insertion order, beside those of `SearchData.orders`


class PenaltyParameters(NamedTuple):
    """What a unit of time warp or of excess load costs, as a multiple of the instance's usual penalty."""

    lowest: float = 0.03
    highest: float = 300.0
    period: int = 50  # steps of a walk between two adjustments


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


NEIGHBOURHOOD = NeighbourhoodParameters()
RUIN = RuinParameters()
RECREATE = RecreateParameters()
PENALTY = PenaltyParameters()
ATTRACTION = AttractionParameters()
DESCENT = DescentParameters()
SQUEEZE = SqueezeParameters()
STIRRING = StirringParameters()
EJECTION = EjectionParameters()

MARGIN = 1e-10  # what is not this much cheaper is the same plan, but for rounding

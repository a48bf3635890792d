"""The constants that both searches use. numba compiles them into the kernels, so reading one costs nothing."""

from typing import NamedTuple


class NeighbourhoodParameters(NamedTuple):
    """The lists of near customers. They keep the time of a move independent of the instance's size."""

    nearest: int = 80  # the length of each customer's list by distance, along which strings are cut
    partners: int = 60  # the length of its lists of best predecessors and best successors
    waiting_weight: float = 0.2  # how much waiting counts in the choice of partners, where lateness counts 1


class RuinParameters(NamedTuple):
    """The removal of strings of customers, with the settings of Christiaens and Vanden Berghe (2020)."""

    mean_removed: float = 10.0  # the mean number of customers that one step removes
    longest_string: float = 10.0
    split_chance: float = 0.5  # that the middle of a string stays in its route
    partners_chance: float = 0.5  # that strings are cut around partners, and not around the nearest customers
    tail_swap_chance: float = 0.5  # that two ruined routes exchange their tails, if times and loads allow it
    near_pool_chance: float = 0.3  # that a ruin is centred on an unserved customer, when a fleet looks for room


class RecreateParameters(NamedTuple):
    """Greedy insertion with blinks. A blink skips a position at random, so that the same ruin can end differently."""

    blink_chance: float = 0.01  # that a position is skipped
    # The search for a position ends early once the best cost is small next to the distance to the partner in hand.
    cheap_enough: float = 0.7  # "small" is less than this share of that distance
    surely_tried: int = 2  # the pairs of partners that are tried before the search may end
    random_order_tickets: int = 4  # the weight of a random insertion order; each row of `orders` weighs 1


class PenaltyParameters(NamedTuple):
    """The limits on the penalties for time warp and excess load, as multiples of the instance's usual penalties."""

    lowest: float = 0.03
    highest: float = 300.0
    period: int = 50  # the steps of a walk between two adjustments of the penalties


NEIGHBOURHOOD = NeighbourhoodParameters()
RUIN = RuinParameters()
RECREATE = RecreateParameters()
PENALTY = PenaltyParameters()

MARGIN = 1e-10  # a plan must be cheaper by this share to count as better, since less may be rounding
FORBIDDEN = 1e150  # a penalty so high that it makes a rule hard
AFFORDABLE = 1e100  # less than the cost of any broken rule, once the rules are hard

"""The constants that both searches use."""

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
    tail_swap_chance: float = 0.5  # that two of the cut routes exchange their tails, if those fit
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


NEIGHBOURHOOD = NeighbourhoodParameters()
RUIN = RuinParameters()
RECREATE = RecreateParameters()
PENALTY = PenaltyParameters()

MARGIN = 1e-10  # what is not this much cheaper is the same plan, but for rounding
FORBIDDEN = 1e150  # a penalty so high that it makes a rule hard
AFFORDABLE = 1e100  # less than the cost of any broken rule, once the rules are hard

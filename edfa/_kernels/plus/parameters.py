"""The constants of the moves that only the plain search has."""

from typing import NamedTuple


class AttractionParameters(NamedTuple):
    """The meeting of two fireflies: edge assembly, and a descent that repairs its result."""

    another_cycle_chance: float = 0.65  # that a try exchanges one more cycle nearby
    repair_rounds: int = 4  # the most descents that may be spent to make the plan feasible
    penalty_rise: float = 4.0  # the factor on the penalties from one descent to the next
    feasible_share: float = 0.4  # the penalties adapt so that this share of first descents ends feasible
    penalty_step: float = 0.05  # how fast the penalties adapt


class DescentParameters(NamedTuple):
    """The local search around the legs that have changed."""

    partners: int = 10  # the predecessors, and as many successors, that are tried for each customer
    longest_moved: int = 3  # the most customers in the string that is moved
    longest_returned: int = 2  # the most customers in the string that takes its place
    detour: float = 0.5  # a new leg is skipped if it adds this share of the old leg to the best move's cost
    most_moves: int = 10  # for each customer; the limit only guards against endless moves through rounding


class SqueezeParameters(NamedTuple):
    """Inserting a customer against the rules, and then repairing the plan.

    A customer's weight grows each time that no room is found for it. The higher the weight, the less distance counts.
    """

    detour: float = 3.0  # a feasible insertion may add at most this many mean legs for each unit of weight
    first_penalty: float = 1.5  # a multiple of the usual penalties, which is multiplied by the squared weight
    highest_penalty: float = 100.0
    most_moves: int = 20  # the moves that may be spent to repair the plan
    partners: int = 10
    least_gain: float = 0.01  # a move must save this many mean legs, times the multiple of the penalties


class PerturbationParameters(NamedTuple):
    """The random moves after an ejection, which keep the search from going in circles."""

    tries: int = 400
    partners: int = 15
    most_added: int = 20  # a move may add one mean leg for each failure of the customer, up to this many


class EjectionParameters(NamedTuple):
    """Ejecting customers to make room for one."""

    most_ejected: int = 5  # to make room for one customer
    noise: float = 0.01  # breaks ties: the most random weight of a customer, and the weight of a mean leg of detour
    remoteness: float = 0.5  # the share of an ejected customer's distance from the depot that counts as detour
    most_routes: int = 30  # the most routes that are searched
    effort: int = 200_000  # after this many branches, the search takes the best set so far


ATTRACTION = AttractionParameters()
DESCENT = DescentParameters()
SQUEEZE = SqueezeParameters()
PERTURBATION = PerturbationParameters()
EJECTION = EjectionParameters()

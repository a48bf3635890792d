"""Records the paper's Algorithm 2 line by line, as the solver's own kernel runs it."""

from typing import NamedTuple

from edfa._kernels.paper.operator import successor
from edfa.algorithms.paper.operators import OperatorSettings, PaperOperators
from edfa.model.plan.solution import Solution
from edfa.model.problem.instance import Instance
from edfa.search.budget import Budget
from edfa.search.run import Run
from edfa.search.tour import blank_tour, tour_of


class Moment(NamedTuple):
    line: int  # the line of Algorithm 2 that has just run, or 0 for its input
    routes: list[list[int]]
    pool: list[int]  # the customers that were ejected and are not yet back on a route
    inserted: int | None = None  # the customer that has just been inserted


def slow_motion(instance: Instance, settings: OperatorSettings, seed: int) -> tuple[Solution, Solution, list[Moment]]:
    """Return a plan, the changed plan (even if it is worse), and the moments that lead from one to the other."""
    run = Run(instance, seed, Budget())
    # The plan depends on the seed alone, so that the effect of each setting can be seen on the same plan.
    usual, operators = PaperOperators(run), PaperOperators(run, settings)
    start = usual.random_start()
    for _ in range(6):  # a few steps from random, so that some successors win and some lose
        start = usual.successor(start)
    choice, linked, tour = operators._draw_choice(start), operators._linked, blank_tour(instance.customers)

    def run_to(line: int) -> Moment:
        operator = operators._operator._replace(last_line=line)
        successor(operators._problem, linked, operator, tour_of(start), choice, instance.customers, tour)
        routes: list[list[int]] = []
        for stop in linked.routes["first"][: linked.counts[0]["routes"]].tolist():
            routes.append([])
            while stop:
                routes[-1].append(stop)
                stop = int(linked.stops["next"][stop])
        return Moment(line, routes, sorted(linked.pool[: linked.counts[0]["pooled"]].tolist()))

    moments = [Moment(0, start.routes, []), run_to(1), run_to(2)]
    if settings.optimize_routes != "none":
        moments.append(run_to(4))
    for line in (7, 10):
        before, after = moments[-1], run_to(line)
        pool = list(before.pool)
        # The kernel lists the customers that it placed behind the pool, the last first.
        for customer in linked.pool[len(after.pool) : len(pool)].tolist()[::-1]:
            pool.remove(customer)
            routes = [[stop for stop in route if stop not in pool] for route in after.routes]
            moments.append(Moment(line, [route for route in routes if route], list(pool), customer))
    result = Solution.from_routes(instance, moments[-1].routes)
    return start, result, [*moments, Moment(12, min(start, result).routes, [])]

"""Each move of EDFA+ against a full recomputation, on seeded plans that are late and overloaded.

A move works out its change of cost from times that it keeps at each stop. Here every figure is worked out again from
the routes alone. `.ci/run` repeats these with bounds checks on.
"""

from collections import Counter
from itertools import pairwise, product

import numpy as np
import pytest

from edfa._kernels.jit import kernel
from edfa._kernels.plus import descent, recreate, walks
from edfa._kernels.plus.attraction import one_try
from edfa._kernels.plus.descent import ENDS, Move
from edfa._kernels.plus.edge_assembly import make_buffers
from edfa._kernels.plus.parameters import DESCENT
from edfa._kernels.plus.ruin import offer_tail_swap, ruin
from edfa._kernels.plus.walker import keep_or_undo, make_walker, open_route, read_tour
from edfa._kernels.shared.search_data import search_data_of
from edfa.algorithms.plus.plain.savings import savings_plan
from edfa.search.tour import NOTHING, as_customers, blank_tour, next_stops, pack, unpack
from tests.instances import legs_of, random_instance

CUSTOMERS, SEEDS = 14, range(12)
WARP_PENALTY, LOAD_PENALTY = 0.7, 1.9


def close(value):
    return pytest.approx(value, abs=1e-7)


# Python cannot call the kernels' inner functions, so each gets a kernel that calls it.
@kernel
def take_up(data, walker, marks, tour, waiting):
    read_tour(data, walker, tour, waiting, 0)
    open_route(data, walker)  # an empty one, since moves treat those apart
    keep_or_undo(walker, True)
    for route in range(walker.status[0].routes):
        descent.mark_route(data, walker, marks, route)


@kernel
def best_move(data, walker, marks, tail, head):
    none = Move(np.inf, 0, 0, 0, 0)
    if walker.stops[tail].route == walker.stops[head].route:
        move = descent._best_within_route(data, walker, marks, tail, head, none)
    else:
        move = descent._best_between_routes(data, walker, marks, tail, head, none)
    descent.apply_move(data, walker, marks, move)
    return move.cost, move.last_moved, move.last_returned


@kernel
def insert(data, walker, before, customer):
    cost = np.inf
    while cost == np.inf:  # it blinks now and then
        cost, _ = recreate._try_position(data, walker, customer, before, (np.inf, -1))
    recreate._insert(data, walker, before, customer)
    return cost


@kernel
def ruin_around(data, walker, customer):
    walker.status[0].pooled = 0
    ruin(data, walker, customer, data.nearest)


@kernel
def swap_tails(data, walker):
    offer_tail_swap(data, walker)


@kernel
def put_back(data, walker):
    while walker.status[0].pooled:
        recreate.recreate(data, walker, np.inf, np.int64(recreate.LEAVE_OUT), len(walker.pool))


@kernel
def end_step(walker, keep):
    keep_or_undo(walker, keep)


class Bench:
    """A walker on a random instance, and the plain arithmetic to hold against it."""

    def __init__(self, seed):
        self.instance, self.rng = random_instance(seed, CUSTOMERS), np.random.default_rng(seed)
        self.data = search_data_of(self.instance)
        self.walker, self.buffers = make_walker(CUSTOMERS + 1, np.zeros(1, np.uint8)), make_buffers(CUSTOMERS + 1)
        self.status = self.walker.status[0]
        self.status["random"], self.status["partners"] = seed, 20
        self.status["warp_penalty"] = self.status["usual_warp_penalty"] = WARP_PENALTY
        self.status["load_penalty"] = self.status["usual_load_penalty"] = LOAD_PENALTY

    def random_routes(self):
        cuts = np.sort(self.rng.choice(np.arange(1, CUSTOMERS), 3, replace=False))
        return [part.tolist() for part in np.split(self.rng.permutation(CUSTOMERS) + 1, cuts)]

    def take_up(self, routes, waiting=()):
        self.buffers.marks["queued"] = self.status["queued"] = 0
        take_up(self.data, self.walker, self.buffers.marks, pack(routes), as_customers(waiting))

    def depot(self, route):
        return CUSTOMERS + 1 + route

    def routes(self):
        found = []
        for route in range(self.status["routes"]):
            found.append([])
            stop = int(self.walker.stops["next"][self.depot(route)])
            while stop != self.depot(route):
                found[-1].append(stop)
                stop = int(self.walker.stops["next"][stop])
        return found

    def drive(self, stops, arrival):
        """For each stop: when the vehicle leaves it, and the time warp up to it. It reaches the first at `arrival`."""
        instance, warp, times = self.instance, 0.0, []
        for stop, following in pairwise([*stops, 0]):
            start = max(arrival, instance.ready[stop])
            warp += max(start - instance.due[stop], 0)
            times.append((min(start, instance.due[stop]) + instance.service[stop], warp))
            arrival = times[-1][0] + instance.travel_time[stop, following]
        return times

    def figures(self, route):
        """Distance, time warp and load."""
        distance = sum(self.instance.distance[leg] for leg in pairwise([0, *route, 0]))
        return distance, self.drive([0, *route, 0], 0)[-1][1], self.instance.demand[route].sum()

    def cost(self, routes):
        return sum(
            distance + WARP_PENALTY * warp + LOAD_PENALTY * max(carried - self.instance.capacity, 0)
            for distance, warp, carried in map(self.figures, routes)
        )

    def keeps_the_rules(self, routes):
        return all(warp < 1e-7 and carried <= self.instance.capacity for _, warp, carried in map(self.figures, routes))

    def assert_that_the_cache_is_right(self):
        for number, route in enumerate(self.routes()):
            record = self.walker.routes[number]
            assert [record[name] for name in ("distance", "warp", "load")] == close(list(self.figures(route)))
            assert record["size"] == len(route)
            forwards = self.drive([0, *route], 0)[1:]
            for place, stop in enumerate(route):
                cached, rest = self.walker.stops[stop], [*route[place:], 0]
                assert (cached["route"], cached["previous"]) == (number, [self.depot(number), *route][place])
                assert [cached["departure"], cached["warp_before"]] == close(list(forwards[place]))
                assert cached["leg"] == self.instance.distance[stop, rest[1]]
                # Up to `latest` the rest of the route has the least warp that it can, and then it grows one for one.
                warps = [self.drive(rest, cached["latest"] + late)[-1][1] for late in (-50, 0, 3)]
                assert warps == close([cached["warp_after"] + extra for extra in (0, 0, 3)])


def neighbours(routes, tail_route, tail_place, head):
    """Every plan of the descent's neighbourhood that has the new leg. Place 0 of a route is its depot."""
    head_route = next(number for number, route in enumerate(routes) if head in route)
    host, guest = routes[tail_route], routes[head_route]
    first = guest.index(head)
    others = [route for number, route in enumerate(routes) if number not in (tail_route, head_route)]
    if tail_route != head_route:
        yield "2-opt*", [*others, host[:tail_place] + guest[first:], guest[:first] + host[tail_place:]]
    for last in range(first + 1, min(first + DESCENT.longest_moved, len(guest)) + 1):
        moved = guest[first:last]
        if tail_route != head_route:
            for end in range(tail_place, min(tail_place + DESCENT.longest_returned, len(host)) + 1):
                changed = [host[:tail_place] + moved + host[end:], guest[:first] + host[tail_place:end] + guest[last:]]
                yield f"CROSS {len(moved)} for {end - tail_place}", others + changed
        elif not first < tail_place <= last:
            parts = ([stop for stop in part if stop not in moved] for part in (host[:tail_place], host[tail_place:]))
            yield f"Or-opt {len(moved)}", [*others, next(parts) + moved + next(parts)]


def test_the_descent_prices_each_move_rightly_and_takes_the_best():
    kinds = Counter()
    for bench in map(Bench, SEEDS):
        routes = [*bench.random_routes(), []]
        before = bench.cost(routes)
        tails = [(number, place) for number, route in enumerate(routes) for place in range(len(route) + 1)]
        for (number, place), head in product(tails, range(1, CUSTOMERS + 1)):
            tail, following = [bench.depot(number), *routes[number]][place], [*routes[number], 0][place]
            if head in (tail, following):
                continue
            bench.take_up(routes)
            change, last_moved, _ = best_move(bench.data, bench.walker, bench.buffers.marks, tail, head)
            options = {kind: bench.cost(plan) for kind, plan in neighbours(routes, number, place, head)}
            assert before + change == close(bench.cost(bench.routes())) == min(options.values())
            kinds["2-opt*" if last_moved == ENDS else min(options, key=options.get)] += 1
            if head % 5 == 0:
                bench.assert_that_the_cache_is_right()
    assert len(kinds) == 1 + DESCENT.longest_moved * (DESCENT.longest_returned + 2), "some kind of move went untried"


@pytest.mark.parametrize("seed", SEEDS)
def test_an_insertion_costs_what_it_says_at_every_position(seed):
    bench = Bench(seed)
    for customer in bench.rng.choice(CUSTOMERS, 3, replace=False) + 1:
        routes = list(filter(None, ([stop for stop in route if stop != customer] for route in bench.random_routes())))
        for before in [*(stop for route in routes for stop in route), *map(bench.depot, range(len(routes) + 1))]:
            bench.take_up(routes, [customer])
            change = insert(bench.data, bench.walker, before, int(customer))
            assert bench.cost(routes) + change == close(bench.cost(bench.routes()))
            bench.assert_that_the_cache_is_right()


@pytest.mark.parametrize("seed", SEEDS)
def test_ruin_recreate_and_undo_keep_the_cache_right_step_after_step(seed):
    bench = Bench(seed)
    bench.take_up(bench.random_routes())
    for _ in range(25):
        before = bench.routes()
        ruin_around(bench.data, bench.walker, int(bench.rng.integers(CUSTOMERS)) + 1)
        swap_tails(bench.data, bench.walker)
        pool = bench.walker.pool[: bench.status["pooled"]].tolist()
        assert pool
        assert sorted(pool + [stop for route in bench.routes() for stop in route]) == list(range(1, CUSTOMERS + 1))
        bench.assert_that_the_cache_is_right()
        put_back(bench.data, bench.walker)
        bench.assert_that_the_cache_is_right()
        after, keep = bench.routes(), bool(bench.rng.integers(2))
        end_step(bench.walker, keep)
        assert bench.routes() == (after if keep else before)
        bench.assert_that_the_cache_is_right()


def test_only_tails_that_fit_are_swapped():
    swaps = 0
    for seed in range(40):
        bench = Bench(seed)
        data = bench.data
        start = unpack(savings_plan(data))
        for customer in list(range(1, CUSTOMERS + 1)) * 3:
            bench.take_up(start)
            ruin_around(data, bench.walker, customer)
            ruined = bench.routes()
            swap_tails(data, bench.walker)
            if ruined != bench.routes() and bench.keeps_the_rules(ruined):
                swaps += 1
                assert bench.keeps_the_rules(bench.routes())
                bench.assert_that_the_cache_is_right()
    assert swaps > 100


@pytest.mark.parametrize("seed", SEEDS)
def test_a_walk_without_heat_never_goes_uphill(seed):
    """A step is accepted by the sum of its parts' changes, so that sum must be right too."""
    bench = Bench(seed)
    routes = bench.random_routes()
    start, result = bench.cost(routes), blank_tour(CUSTOMERS)
    for _ in range(60):
        settings = walks.WalkSettings(1, 1e-12, 1e-12, routes=4, keep_end=True)
        walks.anneal(bench.data, bench.walker, pack(routes), NOTHING, settings, result)
        assert bench.cost(unpack(result)) <= bench.cost(routes) + 1e-7
        routes = unpack(result)
    assert bench.cost(routes) < start


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_is_evaluated_at_its_distance_lateness_and_overload(seed):
    bench = Bench(seed)
    routes, parts = bench.random_routes(), blank_tour(CUSTOMERS)
    distance, warp, excess, dropped = walks.evaluate(bench.data, bench.walker, pack(routes), parts)
    assert distance + WARP_PENALTY * warp + LOAD_PENALTY * excess == close(bench.cost(routes))
    kept = unpack(parts[: CUSTOMERS - dropped])
    assert bench.cost(kept) == close(sum(bench.figures(route)[0] for route in kept))
    assert sorted(np.abs(parts)) == list(range(1, CUSTOMERS + 1))


def test_edge_assembly_makes_no_leg_that_neither_firefly_has():
    changed = 0
    for bench in map(Bench, range(100)):
        mover, leader = bench.random_routes(), bench.random_routes()
        legs = next_stops(np.array([pack(mover), pack(leader)]))
        exchanged, mended = results = np.array([blank_tour(CUSTOMERS)] * 2)
        routed = one_try(bench.data, bench.walker, bench.buffers, pack(mover), legs, 0, results)
        child = unpack(exchanged[:routed])
        assert sorted(np.abs(mended)) == list(range(1, CUSTOMERS + 1))
        assert legs_of(child) <= legs_of(mover) | legs_of(leader)
        assert len(child) <= len(mover)
        changed += bool(legs_of(child) - legs_of(mover))
    assert changed > 80

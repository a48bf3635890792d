"""The routes that walks ended on, recombined by set partitioning."""

from typing import NamedTuple

import numpy as np

from edfa.instance import Floats
from edfa.solution import Solution, Tour, pack

_MOST_ROUTES = 3000
_MOST_CHOICES = 400  # routes that reach the integer program, whose time is hard to bound otherwise
_MOST_NODES = 30


class _Known(NamedTuple):
    plan_distance: float  # of the shortest plan that served these customers together
    distance: float
    route: list[int]


class RouteMemory:
    def __init__(self, distance: Floats) -> None:
        self._distance = distance
        self._routes: dict[frozenset[int], _Known] = {}

    def add(self, plan: Solution) -> None:
        for route in plan.routes:
            new = _Known(plan.distance, float(self._distance[[0, *route], [*route, 0]].sum()), route)
            old = self._routes.get(key := frozenset(route), new)
            shorter = new if new.distance < old.distance else old
            self._routes[key] = shorter._replace(plan_distance=min(old.plan_distance, plan.distance))
        if len(self._routes) > 2 * _MOST_ROUTES:
            self._routes = dict(sorted(self._routes.items(), key=lambda item: item[1])[:_MOST_ROUTES])

    def recombine(self, best: Solution, most_vehicles: int, seconds: float) -> Tour | None:
        """A plan of remembered routes that is shorter than `best`, if one is found."""
        from scipy import optimize, sparse

        self.add(best)
        known = sorted(self._routes.values())[:_MOST_ROUTES]
        costs = np.array([one.distance for one in known]) / (best.distance or 1) * 1000
        stops = np.concatenate([one.route for one in known]) - 1
        ends = np.cumsum([0] + [len(one.route) for one in known])
        serves = sparse.csc_array((np.ones(len(stops)), stops, ends), shape=(len(best._tour), len(known)))
        fleet, once, limit = np.ones((1, len(known))), np.ones(len(best._tour)), {"time_limit": seconds / 2}
        relaxed = optimize.linprog(costs, fleet, [most_vehicles], serves, once, options=limit | {"presolve": False})
        to_beat = 1000 - 1e-6
        if not relaxed.success or relaxed.fun > to_beat:
            return None
        # A route whose reduced cost exceeds the gap is in no better plan.
        reduced = relaxed.lower.marginals
        choices = np.lexsort((-relaxed.x, reduced))[
            : min(np.count_nonzero(reduced <= to_beat - relaxed.fun), _MOST_CHOICES)
        ]
        rules = [(serves[:, choices], 1, 1), (fleet[:, choices], 0, most_vehicles)]
        options = limit | {"node_limit": _MOST_NODES}
        taken = optimize.milp(costs[choices], integrality=1, bounds=(0, 1), constraints=rules, options=options).x
        if taken is None or costs[choices][taken > 0.5].sum() > to_beat:
            return None
        return pack(known[k].route for k in choices[taken > 0.5])

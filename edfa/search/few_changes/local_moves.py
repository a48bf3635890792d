"""Local moves that are kept only if they save more than the cost of changing a driver's route.

A move gives an unserved stop a place, returns a stop to its earlier vehicle, or moves a stop for a real gain.
"""

from collections.abc import Iterator

import numpy as np

from edfa.model.plan.gaps import Gaps, detours_for, gaps_of, promising
from edfa.search.few_changes.pricing import Pricer, Routes

_TRIES = 4  # So many of the most promising gaps are tried for one stop.
_NEAREST = (70, 15)  # So many near stops may be ejected: first for an unserved stop, and then for the ejected stop.
_LESS_IMPORTANT = 10  # So many less important stops may be ejected too, however far away they are.
_MOST_FILLERS = 3  # So many other unserved stops may take the room that is left.
_MOST_WORK = 30_000  # The moves end after so many visits were scheduled, which takes about a second.
_SCAN, _GAPS_A_VISIT = 3, 60  # A look at the gaps counts as 3 visits, and 1 more for each 60 gaps.


def improve_by_moves(pricer: Pricer, routes: Routes, aim: Routes | None = None) -> Routes:
    """Make moves until none is a gain. While fewer stops are served than in `aim`, moves may eject other stops."""
    plan, has_changed = _MovableRoutes(pricer, routes, aim), True
    while has_changed:
        has_changed = False
        strays = [stop for stop, number in plan.owners.items() if pricer.earlier_vehicles.get(stop) != number]
        for stop in dict.fromkeys([*plan.waiting, *strays, *plan.owners]):
            if plan.is_spent:
                return plan.routes
            has_changed |= plan.improve(stop)
    return plan.routes


class _MovableRoutes:
    """A plan while its stops are being moved. A move is given as the routes that differ after the move."""

    def __init__(self, pricer: Pricer, routes: Routes, aim: Routes | None) -> None:
        self._pricer, self._instance = pricer, pricer.instance
        self._limit, self._aim = pricer.visits_driven + _MOST_WORK, aim and pricer.rank(aim)
        self.routes: Routes = {}
        self.owners: dict[int, int] = {}
        self._gaps: dict[int, Gaps] = {}
        self._apply({number: [] for number in self._within_the_fleet(routes)} | routes)

    @property
    def is_spent(self) -> bool:
        return self._pricer.visits_driven > self._limit

    def improve(self, stop: int) -> bool:
        """Make the best move of this stop, if any is a gain."""
        moves = list(self._placings(stop, self._without(stop), only_gains=stop in self.owners))
        if stop not in self.owners and self._aim:
            rank = self._pricer.rank(self.routes)
            for depth in (1, 2) if rank[1] > self._aim[1] else ():
                _, served, vehicles, _ = min(map(self._change, moves), default=(0, 0, 0, 0))
                if served >= 0 or (depth == 1 and vehicles > 0):
                    moves += self._ejections(stop, {}, depth, _NEAREST[0] if depth == 1 else _NEAREST[1])
        best = min(moves, key=self._change, default=None)
        if best is None or self._change(best) >= (0, 0, 0, -1e-6 * self._pricer.move_price):
            return False
        self._apply(best)
        return True

    def _within_the_fleet(self, routes: Routes) -> list[int]:
        """Return the vehicles that a stop may go to: the earlier plan's and, of a real fleet, a spare of each kind."""
        rules, taken = self._instance.rules, {*routes, *self._pricer.earlier}
        numbers = [number for number in self._pricer.earlier if number <= (self._instance.max_vehicles or number)]
        for group in () if self._instance.is_plain else rules.kinds:
            numbers += [vehicle.number for vehicle in group if vehicle.number not in taken][:1]
        return numbers

    def _tier(self, stop: int) -> float:
        tier = self._instance.rules.tier(stop)
        return np.inf if tier is None else tier

    def _without(self, stop: int) -> Routes:
        if stop not in self.owners:
            return {}
        return {self.owners[stop]: [other for other in self.routes[self.owners[stop]] if other != stop]}

    def _placings(
        self, stop: int, move: Routes, only_on: int | None = None, only_gains: bool = False
    ) -> Iterator[Routes]:
        """Yield the moves that continue `move` by inserting the stop."""
        instance, pricer, home = self._instance, self._pricer, self._pricer.earlier_vehicles.get(stop)
        own = {one: gaps_of(instance, instance.vehicle(one), move[one]) for one in move if only_on in (None, one)}
        gaps = own[only_on] if only_on else np.concatenate([self._gaps_apart_from(move), *own.values()])
        pricer.visits_driven += _SCAN * (1 + len(own)) + len(gaps) // _GAPS_A_VISIT
        prices = promising(instance, gaps, stop)
        if home is not None:
            prices += pricer.move_distance * (gaps["vehicle"] != home)
        if only_gains and move[number := self.owners[stop]]:  # If it is alone, any move saves a vehicle.
            present = detours_for(instance, own[number], stop)[self.routes[number].index(stop)]
            prices[prices >= present + pricer.move_distance * (home not in (None, number))] = np.inf
        tried = 0
        for index in np.argsort(prices, kind="stable"):
            if tried == _TRIES or prices[index] == np.inf:
                return
            number, position = int(gaps["vehicle"][index]), int(gaps["position"][index])
            if instance.rules.needs[stop].admits(instance.vehicle(number)):
                route, tried = move.get(number, self.routes[number]), tried + 1
                route = [*route[:position], stop, *route[position:]]
                if pricer.score(number, route).value < np.inf:
                    yield move | {number: route}

    def _gaps_apart_from(self, move: Routes) -> Gaps:
        return self._all[~np.isin(self._all["vehicle"], list(move))]

    def _ejections(self, stop: int, move: Routes, depth: int, nearest: int) -> Iterator[Routes]:
        """Yield moves in which the stop ejects another, which then goes elsewhere, ejects a third, or is left out."""
        others = [other for other, number in self.owners.items() if number not in move]
        others.sort(key=self._instance.distance[stop].item)
        humbler = [other for other in others[nearest:] if self._tier(other) > self._tier(stop)]
        for other in others[:nearest] + humbler[:_LESS_IMPORTANT]:
            if self.is_spent:
                return
            longer = next(self._placings(stop, move | self._without(other), self.owners[other]), None)
            if longer is None:
                continue
            yield longer
            yield from self._placings(other, longer)
            if depth > 1:
                yield from self._ejections(other, longer, depth - 1, nearest)
            placed = {one for route in longer.values() for one in route}
            for filler in [one for one in self.waiting if one not in placed][:_MOST_FILLERS]:
                yield from self._placings(filler, longer)

    def _change(self, move: Routes) -> tuple[float, ...]:
        """Return by how much the move changes each part of the rank."""
        present = {number: self.routes[number] for number in move}
        others = self._used - sum(map(bool, present.values()))
        ranks = self._pricer.rank(move, others), self._pricer.rank(present, others)
        return tuple(new - old for new, old in zip(*ranks, strict=True))

    def _apply(self, move: Routes) -> None:
        for number in move:
            for stop in self.routes.get(number, []):
                del self.owners[stop]
        for number, route in move.items():
            self.routes[number] = route
            self.owners |= dict.fromkeys(route, number)
            self._gaps[number] = gaps_of(self._instance, self._instance.vehicle(number), route)
        self._used = sum(map(bool, self.routes.values()))
        self._all = np.concatenate(list(self._gaps.values()))
        stops = range(1, self._instance.customers + 1)
        self.waiting = sorted((stop for stop in stops if stop not in self.owners), key=self._tier)

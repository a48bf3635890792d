"""Single moves that are worth their price: a stop finds a place, goes back to its vehicle, or moves for a real gain."""

from collections.abc import Iterator

import numpy as np

from edfa.model.gaps import Gaps, detours_for, gaps_of, promising
from edfa.search.steady.merit import Judge, Routes

_TRIES = 4  # of the gaps that promise most for one stop
_MOST_EJECTED = 30  # the stops nearest to one that finds no place, of which one may make room for it
_MOST_WORK = 25_000  # visits driven, which for a real fleet is about a second
_SCAN = 2  # a look at all gaps takes about as long as this many visits


def mended(judge: Judge, routes: Routes) -> Routes:
    plan, limit = _Mender(judge, routes), judge.visits_driven + _MOST_WORK
    rules, has_changed = judge.instance.rules, True
    while has_changed:
        has_changed, stops = False, range(1, judge.instance.customers + 1)
        waiting = [stop for stop in stops if stop not in plan.owners]
        if rules:
            waiting.sort(key=lambda stop: np.inf if (tier := rules.tier(stop)) is None else tier)
        strays = [stop for stop, number in plan.owners.items() if judge.homes.get(stop) != number]
        for stop in dict.fromkeys([*waiting, *strays, *stops]):
            if judge.visits_driven > limit:
                return plan.routes
            has_changed |= plan.improve(stop)
    return plan.routes


class _Mender:
    def __init__(self, judge: Judge, routes: Routes) -> None:
        self._judge, self._instance = judge, judge.instance
        self.routes: Routes = {}
        self.owners: dict[int, int] = {}
        self._gaps: dict[int, Gaps] = {}
        self._apply({number: [] for number in self._within_the_fleet(routes)} | routes)

    def improve(self, stop: int) -> bool:
        """Make the best move of this stop, if any is a gain."""
        moves = list(self._placings(stop, self._without(stop), stop in self.owners))
        if stop not in self.owners and not any(self._gain(move) < (0, 0, 1) for move in moves):
            moves += self._ejections(stop)
        best = min(moves, key=self._gain, default=None)
        if best is None or self._gain(best) >= (0, 0, 0, -1e-6 * self._judge.move_price):
            return False
        self._apply(best)
        return True

    def _within_the_fleet(self, routes: Routes) -> list[int]:
        """The vehicles that a stop may go to: those of the earlier plan, and a spare one of each kind."""
        rules, taken = self._instance.rules, {*routes, *self._judge.earlier}
        numbers = [number for number in self._judge.earlier if number <= (self._instance.max_vehicles or number)]
        for group in rules.kinds if rules else ():
            numbers += [vehicle.number for vehicle in group if vehicle.number not in taken][:1]
        return numbers

    def _without(self, stop: int) -> Routes:
        if stop not in self.owners:
            return {}
        return {self.owners[stop]: [other for other in self.routes[self.owners[stop]] if other != stop]}

    def _placings(self, stop: int, changed: Routes, only_gains: bool, only_on: int | None = None) -> Iterator[Routes]:
        """Ways to put the stop into the plan that has the `changed` routes. Each has all routes that then differ."""
        instance, judge = self._instance, self._judge
        own = {number: gaps_of(instance, instance.vehicle(number), route) for number, route in changed.items()}
        gaps = own[only_on] if only_on else np.concatenate([self._all[self._elsewhere(changed)], *own.values()])
        judge.visits_driven += _SCAN + len(gaps) // 500
        home = judge.homes.get(stop)
        prices = promising(instance, gaps, stop)
        if home is not None:
            prices += judge.move_distance * (gaps["vehicle"] != home)
        if only_gains and changed[number := self.owners[stop]]:  # if it is alone, any move saves its vehicle
            present = detours_for(instance, own[number], stop)[self.routes[number].index(stop)]
            prices[prices >= present + judge.move_distance * (home not in (None, number))] = np.inf
        tried = 0
        for index in np.argsort(prices, kind="stable"):
            if tried == _TRIES or prices[index] == np.inf:
                return
            number, position = int(gaps["vehicle"][index]), int(gaps["position"][index])
            if not instance.rules or instance.rules.needs[stop].admits(instance.vehicle(number)):
                route, tried = changed.get(number, self.routes[number]), tried + 1
                yield changed | {number: [*route[:position], stop, *route[position:]]}

    def _elsewhere(self, changed: Routes) -> np.ndarray:
        return ~np.isin(self._all["vehicle"], list(changed))

    def _ejections(self, stop: int) -> Iterator[Routes]:
        """The stop takes another's room, and that one goes elsewhere or is left out."""
        for other in sorted(self.owners, key=self._instance.distance[stop].item)[:_MOST_EJECTED]:
            ways = self._placings(stop, self._without(other), False, self.owners[other])
            if move := next((move for move in ways if self._gain(move)[0] == 0), None):
                yield move
                yield from self._placings(other, move, False)

    def _gain(self, move: Routes) -> tuple[float, ...]:
        """By how much each part of the rank changes."""
        present = {number: self.routes[number] for number in move}
        others = self._used - sum(map(bool, present.values()))
        ranks = self._judge.rank(move, others), self._judge.rank(present, others)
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

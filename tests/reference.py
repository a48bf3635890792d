"""The paper's algorithm in plain Python: slow, obvious, and with no memory or short cuts.

It draws random numbers in the kernels' order and breaks ties as they do, so whole runs must agree.
"""

import math
from itertools import pairwise

import numpy as np


class Reference:
    def __init__(self, instance, settings, seed=1):
        self.d, self.t = instance.distance.tolist(), instance.travel_time.tolist()
        self.demand, self.service = instance.demand.tolist(), instance.service.tolist()
        self.ready, self.due = instance.ready.tolist(), instance.due.tolist()
        self.xy, self.capacity = instance.plane.tolist(), instance.capacity
        self.customers = list(range(1, instance.customers + 1))
        self.settings, self.rng = settings, np.random.default_rng(seed)

    def starts(self, route):
        clock, times = self.ready[0], []
        for here, stop in pairwise([0, *route, 0]):
            clock = max(clock + self.service[here] + self.t[here][stop], self.ready[stop])
            times.append(clock)
        return times

    def feasible(self, route):
        return sum(self.demand[stop] for stop in route) <= self.capacity + 1e-9 and all(
            start <= self.due[stop] + 1e-9 for stop, start in zip([*route, 0], self.starts(route), strict=True)
        )

    def length(self, route):
        return sum(self.d[here][stop] for here, stop in pairwise([0, *route, 0]))

    def cost(self, routes):
        return len(routes), sum(map(self.length, routes))

    def detours(self, route, customer):
        """(detour, predecessor, position) for every position in the route."""
        d = self.d
        legs = enumerate(pairwise([0, *route, 0]))
        return [(d[a][customer] + d[customer][b] - d[a][b], a, at) for at, (a, b) in legs]

    def draw(self, count):
        return int(self.rng.random() * count)

    def random_start(self):
        waiting, routes = list(self.customers), []
        while waiting:
            index = self.draw(len(waiting))
            waiting[index], waiting[-1] = waiting[-1], waiting[index]
            customer, chosen = waiting.pop(), None
            places = [(r, at) for r in routes for at in range(len(r) + 1) if self.feasible(put(r, at, customer))]
            for seen, place in enumerate(places, start=1):
                chosen = place if self.draw(seen) == 0 else chosen
            if chosen:
                chosen[0].insert(chosen[1], customer)
            else:
                routes.append([customer])
        return routes

    def i1(self, variant):
        weight, alpha1, farthest = 1 + variant % 2, 1 - variant // 2 % 2, variant % 8 < 4
        waiting, routes = list(self.customers), []
        while waiting:
            route, at = [], 0
            customer = min(waiting, key=lambda c: -self.d[0][c] if farthest else self.due[c])
            while customer:
                route.insert(at, customer)
                waiting.remove(customer)
                options = []
                for c in waiting:
                    c1s = [
                        (alpha1 * detour + (1 - alpha1) * (self.starts(put(route, at, c))[at + 1] - old), at)
                        for (detour, _, at), old in zip(self.detours(route, c), self.starts(route), strict=True)
                        if self.feasible(put(route, at, c))
                    ]
                    if c1s:
                        options.append((min(c1s)[0] - weight * self.d[0][c], c, min(c1s)[1]))
                _, customer, at = min(options, default=(0, 0, 0))
            routes.append(route)
        return routes

    def eject(self, routes):
        """Line 1. Takes customers out of `routes`."""
        settings = self.settings
        if settings.pool == "random-route":
            routes[self.draw(len(routes))].clear()
        elif settings.pool == "smallest-routes":
            for route in sorted(routes, key=len)[: 1 + self.draw(min(settings.pool_routes, len(routes)))]:
                route.clear()
        else:
            for _ in range(1 + self.draw(min(settings.pool_customers, len(self.customers)))):
                if any(routes):
                    route, customer = max(((r, c) for r in routes for c in r), key=self.off_centre)
                    route.remove(customer)
                    if not self.feasible(route):
                        route.clear()
        return sorted(set(self.customers).difference(*routes))

    def off_centre(self, pair):
        route, customer = pair
        east, north = (self.xy[customer][k] - sum(self.xy[c][k] for c in route) / len(route) for k in (0, 1))
        return east * east + north * north

    def neighbours_of(self, route):
        size, moves = len(route), self.settings.optimize_routes
        for length in (1, 2, 3) if moves in ("or-opt", "both") else ():
            for first in range(size - length + 1):
                rest = route[:first] + route[first + length :]
                for at in range(len(rest) + 1):
                    yield rest[:at] + route[first : first + length] + rest[at:]
        for first in range(size) if moves in ("2-opt", "both") else ():
            for end in range(first + 2, size + 1):
                yield route[:first] + route[first:end][::-1] + route[end:]

    def optimize(self, route):
        for other in self.neighbours_of(route):
            if self.length(other) < self.length(route) * (1 - 1e-9) and self.feasible(other):
                return self.optimize(other)
        return route

    def insert_cheapest(self, pool, customers, routes):
        options = sorted(
            (detour, customer, number, before, at)
            for customer in customers
            for number, route in enumerate(routes)
            for detour, before, at in self.detours(route, customer)
        )
        for _, customer, number, _, at in options:
            if self.feasible(put(routes[number], at, customer)):
                routes[number].insert(at, customer)
                pool.remove(customer)
                return True
        return False

    def successor(self, current, accept_worse=False):
        routes = [list(route) for route in current]
        pool = self.eject(routes)
        routes = [self.optimize(route) for route in routes if route]
        for customer in list(pool) if self.settings.proximity_reinsertion else ():
            others = [other for other in self.customers if other != customer]
            others.sort(key=lambda other: self.d[customer][other] + self.d[other][customer])
            near = [r for other in others[: self.settings.neighbours] for r in routes if other in r]
            self.insert_cheapest(pool, [customer], near[:1])
        while pool:
            if not self.insert_cheapest(pool, pool, routes):
                routes.append([max(pool, key=lambda c: self.d[0][c])])
                pool.remove(routes[-1][0])
        return routes if accept_worse or self.better(routes, current) else current

    def better(self, routes, other):
        (vehicles, distance), (other_vehicles, other_distance) = self.cost(routes), self.cost(other)
        return (vehicles, distance) < (other_vehicles, other_distance * (1 - 1e-12))

    def move(self, routes, n, target):
        best, least = None, math.inf
        for _ in range(n):
            option = self.successor(routes)
            apart = hamming(option, target) if target and self.settings.selection == "hamming" else 0
            if apart < least or (apart == least and self.better(option, best)):
                best, least = option, apart
        return best

    def run(self, generations=101):
        """Every generation's swarm."""
        settings = self.settings
        good = round(settings.population * settings.good_share)
        classic = [self.i1(variant) for variant in range(min(good, 8))]
        swarm = [classic[i % 8] if i < good else self.random_start() for i in range(settings.population)]
        history, stalled = [list(swarm)], 0
        while len(history) <= generations and stalled < (settings.patience or math.inf):
            for i in range(len(swarm)):
                drawn = False
                for j in range(len(swarm)):
                    if not (drawn and settings.first_movement) and self.better(swarm[j], swarm[i]):
                        most = max(2, int(hamming(swarm[i], swarm[j]) * settings.gamma ** len(history)))
                        swarm[i], drawn = self.move(swarm[i], 2 + self.draw(most - 1), swarm[j]), True
                if not drawn:
                    swarm[i] = self.move(swarm[i], 2, None)
            improved = min(map(self.cost, swarm)) < min(map(self.cost, history[-1]))
            stalled = 0 if improved else stalled + 1
            history.append(list(swarm))
        return history


def put(route, at, customer):
    return [*route[:at], customer, *route[at:]]


def hamming(routes, other):
    tour, other_tour = ([stop for route in plan for stop in route] for plan in (routes, other))
    return sum(a != b for a, b in zip(tour, other_tour, strict=True))

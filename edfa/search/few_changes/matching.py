"""Gives each new route to the vehicle that had most of its stops, as far as that vehicle can drive it as cheaply."""

import math
from collections import defaultdict

import numpy as np

from edfa.search.few_changes.pricing import Pricer, Routes


def match_vehicles(pricer: Pricer, routes: Routes) -> Routes:
    from scipy.optimize import linear_sum_assignment  # It is slow to import.

    kind_of = defaultdict(int, pricer.instance.rules.kind_of)  # A plain plan's extra vehicles are like all others.
    # The earlier plan may have had more vehicles than there are.
    most = max(pricer.instance.max_vehicles or math.inf, len(routes))
    numbers = [number for number in sorted({*routes, *pricer.earlier}) if number <= most]
    kinds, column_of = np.array([kind_of[one] for one in numbers]), {one: k for k, one in enumerate(numbers)}
    prices = np.full((len(routes), len(numbers)), np.inf)
    for row, (own, route) in zip(prices, routes.items(), strict=True):
        earlier_vehicles = [pricer.earlier_vehicles[stop] for stop in route if stop in pricer.earlier_vehicles]
        row[kinds == kind_of[own]] = len(earlier_vehicles) + 1  # Prices here are in units of `move_price`.
        for home in set(earlier_vehicles) & column_of.keys():
            row[column_of[home]] = pricer.disturbance(home, route) / pricer.move_price
            if kind_of[home] != kind_of[own]:
                row[column_of[home]] += (pricer.cost(home, route) - pricer.cost(own, route)) / pricer.move_price
    _, columns = linear_sum_assignment(prices)
    return {numbers[column]: route for column, route in zip(columns, routes.values(), strict=True)}

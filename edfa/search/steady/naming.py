"""Each route goes to the vehicle that had most of its stops, as far as that one can drive it as cheaply."""

import math
from collections import defaultdict

import numpy as np

from edfa.search.steady.merit import Judge, Routes


def renamed(judge: Judge, routes: Routes) -> Routes:
    from scipy.optimize import linear_sum_assignment  # slow to import

    kind_of = defaultdict(int, judge.instance.rules.kind_of)  # A plain plan's extra vehicles are like all others.
    # The earlier plan may have had more vehicles than there are.
    most = max(judge.instance.max_vehicles or math.inf, len(routes))
    numbers = [number for number in sorted({*routes, *judge.earlier}) if number <= most]
    kinds, column_of = np.array([kind_of[one] for one in numbers]), {one: k for k, one in enumerate(numbers)}
    prices = np.full((len(routes), len(numbers)), np.inf)
    for row, (own, route) in zip(prices, routes.items(), strict=True):
        homes = [judge.homes[stop] for stop in route if stop in judge.homes]
        row[kinds == kind_of[own]] = len(homes) + 1  # in moves, as `Judge.disturbance` counts them
        for home in set(homes) & column_of.keys():
            row[column_of[home]] = judge.disturbance(home, route) / judge.move_price
            if kind_of[home] != kind_of[own]:
                row[column_of[home]] += (judge.cost(home, route) - judge.cost(own, route)) / judge.move_price
    _, columns = linear_sum_assignment(prices)
    return {numbers[column]: route for column, route in zip(columns, routes.values(), strict=True)}

"""Small instances for tests."""

from itertools import pairwise

import numpy as np

import edfa
from edfa.algorithms import registry
from edfa.search.solve import Solver

SOLOMON_TEXT = """TINY

VEHICLE
NUMBER     CAPACITY
  3         10

CUSTOMER
CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE  SERVICE TIME

    0      0     0     0     0    100     0
    1      3     4     4    10     20     2
    2      6     8     5     0     18     1
    3      0    -7.5   6     0     50     3
"""


def tiny(**changes):
    """The instance of SOLOMON_TEXT."""
    fields = {"demand": [0, 4, 5, 6], "ready": [0, 10, 0, 0], "due": [100, 20, 18, 50], "service": [0, 2, 1, 3]}
    fields |= {"capacity": 10, "max_vehicles": 3} | changes
    return edfa.Instance.from_coordinates("tiny", [(0, 0), (3, 4), (6, 8), (0, -7.5)], **fields)


def legs_of(routes):
    return {leg for route in routes for leg in pairwise([0, *route, 0])}


def legs_apart(routes, others):
    """The customers whom two plans leave by different legs."""
    return sum(start != 0 for start, _ in legs_of(routes) - legs_of(others))


def solver_for(instance, name, objective=None, seed=1, **limits):
    """A run as the dashboard holds it, not yet started."""
    return Solver(instance, registry.resolve(name), name, seed, edfa.Budget(**limits), objective)


def random_instance(seed, customers=14, asymmetric=None):
    """For odd seeds, distance and time are unrelated, asymmetric and break the triangle inequality."""
    rng = np.random.default_rng(seed)
    size = customers + 1
    points = rng.uniform(0, 50, (size, 2))
    distance = time = np.linalg.norm(points[:, None] - points, axis=2)
    if seed % 2 if asymmetric is None else asymmetric:
        distance, time = (distance * rng.uniform(0.2, 2, (size, size)) for _ in range(2))
    ready = rng.uniform(0, 200, size)
    due = np.maximum(ready, time[0]) + rng.uniform(1, rng.choice([30, 300]), size)
    service, demand = rng.uniform(0, 6, size), rng.integers(1, 10, size)
    ready[0] = service[0] = demand[0] = 0
    due[0] = (np.maximum(ready, time[0]) + service + time[:, 0]).max() + rng.uniform(1, 60)
    return edfa.Instance(
        name=f"random{seed}",
        coordinates=points,
        distance=distance,
        travel_time=time,
        demand=demand,
        ready=ready,
        due=due,
        service=service,
        capacity=rng.choice([18, 40, 200]),
    )

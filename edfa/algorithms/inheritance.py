"""How one plan takes routes from another. EDFA+ uses this for attraction, and the rivals for crossover."""

from typing import NamedTuple

import numpy as np

Routes = list[list[int]]


class Inheritance(NamedTuple):
    routes: Routes  # the inherited routes, and what is left of the mover's own
    orphans: list[int]  # the customers that this leaves on no route


def inherit(mover: Routes, leader: Routes, share: float, rng: np.random.Generator) -> Inheritance:
    """Take up to `share` of the routes that only the leader has. For each, drop the own route that overlaps most.

    The next route to take is always the one that serves most of the customers that are on no route so far.
    """
    own = [(route, set(route)) for route in mover]
    known = {tuple(route) for route, _ in own}
    offered = [route for route in leader if tuple(route) not in known]
    rng.shuffle(offered)
    inherited: Routes = []
    taken: set[int] = set()
    orphans: set[int] = set()
    for _ in range(min(1 + int(rng.random() * share * len(offered)), len(offered), len(own))):
        inherited.append(max(offered, key=lambda route: len(orphans.intersection(route))))
        offered.remove(inherited[-1])
        taken.update(inherited[-1])
        _, dropped = own.pop(min(range(len(own)), key=lambda k: len(own[k][1] - taken) / len(own[k][1])))
        orphans = (orphans | dropped) - taken
    kept = [[stop for stop in route if stop not in taken] for route, _ in own]
    return Inheritance([*inherited, *kept], sorted(orphans))

"""How one plan takes routes from another: attraction in EDFA+, and crossover in its rivals."""

from typing import NamedTuple

import numpy as np

Routes = list[list[int]]


class Inheritance(NamedTuple):
    routes: Routes  # the mover's, with the inherited ones in place of some
    orphans: list[int]  # the customers that this leaves on no route


def inherit(mover: Routes, leader: Routes, share: float, rng: np.random.Generator) -> Inheritance:
    """Take up to `share` of the routes that only the leader has, and drop as many that overlap them most.

    Each further route is the one that serves most of the customers orphaned so far.
    """
    own = [(route, set(route)) for route in mover]
    known = {tuple(route) for route, _ in own}
    offered = [route for route in leader if tuple(route) not in known]
    rng.shuffle(offered)
    gifts: Routes = []
    taken: set[int] = set()
    orphans: set[int] = set()
    for _ in range(min(1 + int(rng.random() * share * len(offered)), len(offered), len(own))):
        gifts.append(max(offered, key=lambda route: len(orphans.intersection(route))))
        offered.remove(gifts[-1])
        taken.update(gifts[-1])
        _, dropped = own.pop(min(range(len(own)), key=lambda k: len(own[k][1] - taken) / len(own[k][1])))
        orphans = (orphans | dropped) - taken
    kept = [[stop for stop in route if stop not in taken] for route, _ in own]
    return Inheritance([*gifts, *kept], sorted(orphans))

"""How one plan takes routes from another: attraction in EDFA+, and crossover in its rivals."""

from typing import NamedTuple

import numpy as np

from edfa.model.solution import Solution, Tour, pack


class Inheritance(NamedTuple):
    tour: Tour  # the mover's routes, with the inherited ones in place of some
    orphans: Tour


def inherit(mover: Solution, leader: Solution, share: float, rng: np.random.Generator) -> Inheritance:
    """Take up to `share` of the routes that only the leader has, and drop as many that overlap them most.

    Each further route is the one that serves most of the customers orphaned so far.
    """
    own = [(route, set(route)) for route in mover.routes]
    known = {tuple(route) for route, _ in own}
    offered = [route for route in leader.routes if tuple(route) not in known]
    rng.shuffle(offered)
    gifts: list[list[int]] = []
    taken: set[int] = set()
    orphans: set[int] = set()
    for _ in range(min(1 + int(rng.random() * share * len(offered)), len(offered), len(own))):
        gifts.append(max(offered, key=lambda route: len(orphans.intersection(route))))
        offered.remove(gifts[-1])
        taken.update(gifts[-1])
        _, dropped = own.pop(min(range(len(own)), key=lambda k: len(own[k][1] - taken) / len(own[k][1])))
        orphans = (orphans | dropped) - taken
    kept = [[stop for stop in route if stop not in taken] for route, _ in own]
    return Inheritance(pack([*gifts, *kept]), np.array(sorted(orphans), np.int16))


def inherited_legs(before: Tour, leaders: Tour, after: Tour) -> Tour:
    """Rows of (row, from, to): the legs that each tour gained and its leader has, or the whole route if it has that."""
    rows, stops, starts = np.arange(len(after))[:, None], np.abs(after), after < 0

    def legs(tours: Tour) -> Tour:
        """For each customer of `after`: where its leg leads in `tours`, and whether a route starts there."""
        table = np.zeros((2, len(tours), tours.shape[1] + 1), np.int16)
        table[:, rows, np.abs(tours)] = np.roll(tours, -1, axis=1).clip(0), tours < 0
        return table[:, rows, stops]

    own = legs(after)
    shared = own == legs(leaders)
    gained = shared & (own != legs(before))
    firsts, route = np.flatnonzero(starts), starts.cumsum().reshape(after.shape) - 1
    whole = np.logical_and.reduceat(shared.all(axis=0).ravel(), firsts)
    whole &= np.logical_or.reduceat(gained.any(axis=0).ravel(), firsts)
    onward, outward = gained | whole[route]
    outward &= starts
    members = np.broadcast_to(rows, after.shape)
    return np.hstack(
        [[members[outward], np.zeros(outward.sum()), stops[outward]], [members[onward], stops[onward], own[0][onward]]]
    ).T.astype(np.int16)

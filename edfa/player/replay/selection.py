"""Chooses the generations that a replay shows, and names the phase of each."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from edfa.search.history import Generation
from edfa.search.swarm import has_changed, phase_of


class Candidates:
    """The generations whose swarms were kept, grouped by how much they have to show."""

    def __init__(self, history: Sequence[Generation]) -> None:
        self.kept = [entry for entry in history if entry.swarm]
        self._turning_points = [self.kept[0], self.kept[-1]]
        self._new_bests: list[Generation] = []
        self._changes: list[Generation] = []
        for before, entry in pairwise(self.kept):
            assert before.swarm and entry.swarm
            if phase_of(entry.swarm) != phase_of(before.swarm):
                self._turning_points += [before, entry]
            if (entry.vehicles, entry.distance) != (before.vehicles, before.distance):
                self._new_bests.append(entry)
            if has_changed(entry.swarm, before.swarm):
                self._changes.append(entry)

    def select(self, count: int) -> list[Generation]:
        """Choose about `count` generations: first the ends of each phase, then new best plans, then other changes."""
        if len(self.kept) <= count:
            return self.kept
        chosen = {entry.number: entry for entry in self._turning_points[: max(count, 2)]}
        for group, share in ((self._new_bests, 1 / 3), (self._changes, 1)):
            room = int((count - len(chosen)) * share)
            others = [entry for entry in group if entry.number not in chosen]
            chosen |= {entry.number: entry for entry in _evenly(others, room)}
        return [chosen[number] for number in sorted(chosen)]


def phases(entries: Sequence[Generation], has_ended: bool) -> list[str]:
    """Return each entry's phase as its algorithm names it, or else a name for what happens to the best plan."""
    last = entries[-1]
    fewest_from = next(entry.number for entry in entries if entry.vehicles == last.vehicles)
    best_from = next(
        entry.number for entry in entries if (entry.vehicles, entry.distance) == (last.vehicles, last.distance)
    )
    saves_vehicles = entries[0].vehicles > last.vehicles

    def phase(entry: Generation) -> str:
        if entry.swarm and phase_of(entry.swarm):
            return str(phase_of(entry.swarm))
        if saves_vehicles and entry.number <= fewest_from:
            return "Saving vehicles"
        return "No better plan" if has_ended and entry.number > best_from else "Shortening the routes"

    return [phase(entry) for entry in entries]


def _evenly(entries: Sequence[Generation], count: int) -> list[Generation]:
    picks = np.linspace(0, len(entries) - 1, max(min(count, len(entries)), 0)).round().astype(int)
    return [entries[pick] for pick in picks]

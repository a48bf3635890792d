"""Makes a replay's frames. Each frame is one of the run's generations, and refers to its plans by number."""

from collections.abc import Sequence

from edfa.player.replay.flight import Layout, lay_out
from edfa.player.replay.plans import Json
from edfa.player.replay.selection import Candidates
from edfa.search.history import Generation
from edfa.search.lineage import Passed
from edfa.search.swarm import NOBODY, DistinctPlans, Swarm, hamming_distances, origins_of, parents_of

_MOST_FRAMES = 300
_MOST_MEMBERS = 40_000  # over all frames


def frames_within(history: Sequence[Generation], passed: Passed, most_plans: int) -> tuple[list[Json], DistinctPlans]:
    """Return as many frames as `most_plans` allows, and their plans. `add_places` adds the members' positions."""
    candidates = Candidates(history)
    count = min(_MOST_FRAMES, max(2, _MOST_MEMBERS // len(candidates.kept[-1].swarm or ())))
    while True:
        plans, entries = DistinctPlans(), candidates.select(count)
        frames = [
            _frame(history, entry, earlier, passed, plans)
            for earlier, entry in zip([None, *entries], entries, strict=False)
        ]
        if len(plans) <= most_plans or count == 2:
            return frames, plans
        count = max(2, min(count - 1, len(frames) * most_plans // len(plans)))


def add_places(frames: list[Json], history: Sequence[Generation], layouts: dict[int, Layout]) -> None:
    """Give each frame its positions for the Swarm view. `layouts` holds those already made, by generation."""
    earlier: tuple[Swarm, Layout] | None = None
    for frame in frames:
        number, swarm = frame["number"], history[frame["number"]].swarm
        assert swarm is not None
        if number not in layouts:
            layouts[number] = lay_out(swarm, earlier, frame["parents"])
        layout = layouts[number]
        x, y = layout.points.round(1).T.tolist()
        frame |= {"x": x, "y": y, "meanApart": layout.mean_apart, "brightestApart": layout.brightest_apart}
        earlier = swarm, layout


def _frame(
    history: Sequence[Generation], entry: Generation, earlier: Generation | None, passed: Passed, plans: DistinctPlans
) -> Json:
    swarm = entry.swarm
    assert swarm is not None
    origins = origins_of(swarm, history[entry.number - 1].swarm if entry.number else None, passed)
    return {
        "number": entry.number,
        "seconds": round(entry.seconds, 6),
        "successors": entry.successors,
        "brightest": entry.brightest,
        "best": {"vehicles": entry.vehicles, "distance": entry.distance} | _fleet_figures(entry, swarm),
        "bestRank": entry._rank,
        "plans": plans.number(swarm),
        "parents": _ancestors(history[earlier.number : entry.number + 1]) if earlier else [NOBODY] * len(swarm),
        "hamming": hamming_distances(swarm, entry.brightest),
        "drawnBy": swarm.drawn_by.tolist(),
        "tried": swarm.tried.tolist(),
        "moves": [
            [member, kind, plans.number_one(before), plans.number_one(giver) if giver else NOBODY]
            for member, kind, before, giver in origins
        ],
    }


def _fleet_figures(entry: Generation, swarm: Swarm) -> Json:
    if not swarm._plans:
        return {}
    return {"unserved": entry.unserved} | ({} if entry.cost == entry.distance else {"cost": entry.cost})


def _ancestors(entries: Sequence[Generation]) -> list[int]:
    """Return, for each member of the last generation, its ancestor in the first generation, or NOBODY."""
    first, *later = (entry.swarm for entry in entries if entry.swarm)
    ancestors = list(range(len(first)))
    for swarm in later:
        parents = parents_of(swarm, len(ancestors))
        ancestors = [ancestors[parent] if 0 <= parent < len(ancestors) else NOBODY for parent in parents]
    return ancestors

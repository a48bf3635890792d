"""`solve`, `race` and their results, where the algorithms, the search and the files meet."""

import html
import json
import os
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from edfa.algorithms.registry import DEFAULT, name_of, resolve
from edfa.io.write.result_card import result_card
from edfa.io.write.saving import require_format, require_no_input, save, write_file
from edfa.io.write.tables import schedule_rows
from edfa.model.errors import SettingError
from edfa.model.problem.instance import Instance
from edfa.player.replay import replay
from edfa.player.standalone import MOST_LANES, replay_page
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.history import Generation
from edfa.search.result import SearchResult, curve_frame, improvements
from edfa.search.solve import Solver
from edfa.search.warm_start import StartingPlan

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Result(SearchResult):
    """What `solve` returns.

    Attributes:
        instance: The problem that was solved.
        algorithm: The algorithm's name, followed by any settings that differ from the usual ones.
        seed: The seed of the run's random numbers.
        best: The best plan by the run's objective. It has passed the checker.
        history: An entry for each generation, from the start on.
        stop_reason: Why the run ended, in words.
        seconds: The time that the run took, with the checks of its plan, but without compiling.
        objective: The name of the objective by which plans were ranked.
        unbalanced: If the drivers' hours were evened out, this is the best plan before that step.
    """

    def schedule(self) -> "pd.DataFrame":
        """Return the best plan as the table that a saved CSV holds. `trips` has the same times as plain numbers.

        Returns:
            A row for each visit, with the depot at both ends of each route. The columns are vehicle, stop (its id),
            name (if the stops have names), arrival, wait, start, departure and load (on board on leaving). Clock
            times are text such as 8:30, and the wait is then in minutes.
        """
        import pandas as pd  # It is slow to import.

        return pd.DataFrame(schedule_rows(self.instance, self.trips))

    @property
    def curve(self) -> "pd.DataFrame":
        """A table with a row for the start and for each better plan: its seconds, successors, vehicles, distance."""
        return curve_frame(improvements(self.history))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the best plan to a file. An existing file is replaced only once the new file is complete.

        Args:
            path: The file to write. Its ending gives the format: .csv or .xlsx for the schedule, .html for route
                sheets, .geojson, .gpx, .json for a summary, and .sol or .txt for the routes alone.

        Raises:
            InputError: If the file cannot be written, or not in that format, or is one that the instance came from.
        """
        save(self, Path(path))

    def replay(self) -> "Replay":
        """Return the run as the dashboard plays it. A notebook shows it, and its `save` writes one HTML file."""
        return Replay([self])

    def _repr_html_(self) -> str:
        """Return the card that a notebook shows for this result."""
        return result_card(self)


@dataclass(frozen=True)
class Replay:
    """One run or a race, in the dashboard's player. `race` and `Result.replay` make it, and a notebook plays it.

    Attributes:
        results: The result of each run, in the order of the lanes.
    """

    results: list[Result]

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one HTML file, which plays in any browser without a server or a network.

        Args:
            path: The file to write. Its name must end in .html.

        Raises:
            InputError: If the file cannot be written, or has another ending, or is one that the instance came from.
        """
        require_format(Path(path), [".html"], "A replay")
        require_no_input(Path(path), self.results[0].instance.origin.paths)
        write_file(Path(path), self._page(linked=True))

    def _page(self, linked: bool) -> str:
        return replay_page(self.results, [json.dumps(replay(result)) for result in self.results], linked)

    def _repr_html_(self) -> str:
        page = html.escape(self._page(linked=False))
        return (
            f'<iframe title="Replay" allowfullscreen style="width:100%;height:680px;border:0" srcdoc="{page}"></iframe>'
        )


def solve(
    instance: Instance,
    algorithm: str | Algorithm = DEFAULT,
    *,
    objective: str | None = None,
    start_from: StartingPlan | None = None,
    seed: int = 1,
    generations: int | None = None,
    seconds: float | None = None,
    successors: int | None = None,
    workers: int = 1,
    on_generation: Callable[[Generation], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find routes. The run ends at the first limit that it reaches, or else at the algorithm's default limit.

    Args:
        instance: The problem, from `load` or `Instance`.
        algorithm: An object such as `Firefly(population=20)`, or a name with any settings, such as "HR-OF:gamma=0.9".
        objective: "vehicles" for the fewest vehicles and then the least distance; "distance" for distance alone,
            within the fleet; or "cost". That is the default, and without given costs the same as "vehicles".
        start_from: A solution, or routes of customers numbered 1 to n. If they break rules or lack customers, they
            are repaired first. The result is never worse than a feasible start. Vehicles keep their names, and except
            on a benchmark a stop changes vehicle only for a real gain, so the history may end on a better plan.
        seed: The seed of the random numbers. Without `seconds`, the same seed always gives the same result.
        generations: Stop after this generation. The start is generation 0.
        seconds: Stop after this many seconds. The time for compiling does not count.
        successors: Stop after trying this many changed plans. This does not depend on the machine's speed.
        workers: The number of cores that EDFA+ uses. Without `seconds`, it does not change the result.
        on_generation: A function that is called with each entry of the history, as that entry is made.
        stop: An event. When any thread sets it, the run ends early and returns its best plan so far.

    Returns:
        The best plan, checked, with the run's history. If none was found within the fleet, it has more vehicles,
        and `within_fleet` is false. A table of vehicles is a hard limit: the plan then leaves stops `unserved`.

    Raises:
        InstanceError: If no vehicle can serve some stop, or `start_from` has a stop that the instance lacks.
        SettingError: If the algorithm, the objective or a limit is not valid, or the algorithm lacks one of the
            instance's rules.
        InfeasibleError: If the algorithm's best plan does not pass the checker.
    """
    algorithm = resolve(algorithm)
    budget = Budget(generations, seconds, successors)
    solver = Solver(instance, algorithm, name_of(algorithm), seed, budget, objective, start_from)
    return Result(**vars(solver.run(workers, stop, on_generation)))


def race(
    instance: Instance,
    algorithms: Sequence[str | Algorithm],
    *,
    objective: str | None = None,
    seed: int = 1,
    generations: int | None = None,
    seconds: float | None = None,
    successors: int | None = None,
    workers: int = 1,
) -> Replay:
    """Run several algorithms on one instance, to watch them side by side. Each run is the one that `solve` makes.

    Args:
        instance: The problem, from `load` or `Instance`.
        algorithms: Two to four algorithms, as objects or as names with any settings, such as "HR-OF:gamma=0.5".
        objective: What makes a plan better, as in `solve`.
        seed: The seed of each run's random numbers.
        generations: Stop each run after this generation.
        seconds: Stop each run after this many seconds.
        successors: Stop each run after it has tried this many changed plans.
        workers: The number of cores that EDFA+ uses. The runs are made one after another.

    Returns:
        The race. Its `results` has a `Result` for each algorithm, and its `save` writes one HTML file.

    Raises:
        SettingError: If there are too few or too many algorithms. `solve` lists the other errors.
    """
    lanes = [resolve(one) for one in ([algorithms] if isinstance(algorithms, str | Algorithm) else algorithms)]
    if not 2 <= len(lanes) <= MOST_LANES:
        raise SettingError(f"A race needs a list of 2 to {MOST_LANES} algorithms, and this one has {len(lanes)}.")
    budget = Budget(generations, seconds, successors)
    # All solvers are made first, so that an algorithm that refuses the instance does so before any run.
    solvers = [Solver(instance, algorithm, name_of(algorithm), seed, budget, objective) for algorithm in lanes]
    return Replay([Result(**vars(solver.run(workers))) for solver in solvers])

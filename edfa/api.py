"""`solve` and its result, where the algorithms, the search and the files meet."""

import os
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from edfa.algorithms.registry import DEFAULT, name_of, resolve
from edfa.io.write.result_card import result_card
from edfa.io.write.saving import save
from edfa.io.write.tables import schedule_rows
from edfa.model.problem.instance import Instance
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

    def _repr_html_(self) -> str:
        """Return the card that a notebook shows for this result."""
        return result_card(self)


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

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
        algorithm: Its name, followed by any settings that differ from the usual ones.
        seed: Of the run's random numbers.
        best: The best plan by the run's objective. It has passed the checker.
        history: An entry for each generation, from the start on.
        stop_reason: Why the run ended, in words.
        seconds: The time that the run took, with the checks of its plan, but without compiling.
        objective: The name of the objective by which plans were ranked.
        unbalanced: If hours were evened out, the best plan before that.
    """

    def schedule(self) -> "pd.DataFrame":
        """The best plan as the table that a saved CSV holds. `trips` has the same times as plain numbers.

        Returns:
            A row for each visit, with the depot at both ends of each route. The columns are vehicle, stop (its id),
            name (if the stops have names), arrival, wait, start, departure and load (on board on leaving). Clock
            times are text such as 8:30, and the wait is then in minutes.
        """
        import pandas as pd  # slow to import

        return pd.DataFrame(schedule_rows(self.instance, self.trips))

    @property
    def curve(self) -> "pd.DataFrame":
        """The best so far, at the start and at each improvement: seconds, successors, vehicles and distance."""
        return curve_frame(improvements(self.history))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the best plan to a file, in place of any that is there once the new one is whole.

        Args:
            path: Its ending gives the format: .csv or .xlsx for the schedule, .html for route sheets, .geojson,
                .gpx, .json for a summary, and .sol or .txt for the routes alone.

        Raises:
            InputError: If the file cannot be written, or not in that format, or is one that the instance came from.
        """
        save(self, Path(path))

    def _repr_html_(self) -> str:
        """For notebooks."""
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
    """Run an algorithm to the first limit that it reaches. Without a limit, the algorithm's own applies.

    Args:
        instance: The problem, from `load` or `Instance`.
        algorithm: An object such as `Firefly(population=20)`, or a name with any settings, such as "HR-OF:gamma=0.9".
        objective: "vehicles" for the fewest vehicles and then the least distance; "distance" for distance alone,
            within the fleet; or "cost". That is the default, and without given costs the same as "vehicles".
        start_from: A solution, or routes of customers numbered 1 to n. If they break rules or lack customers, they
            are repaired first. The result is never worse than a feasible start. Vehicles keep their names, and except
            on a benchmark a stop changes vehicle only for a real gain, so the history may end on a better plan.
        seed: Without `seconds`, the same seed gives the same result, with any number of workers.
        generations: The last generation to make; 0 is the start.
        seconds: The time to search, compiling apart.
        successors: The number of changed plans to try.
        workers: The number of cores that EDFA+ uses.
        on_generation: Called with each entry of the history, as it is made.
        stop: Setting it, from any thread, ends the run early with its best plan.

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

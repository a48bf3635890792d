"""`solve`, where the algorithms, the search and the files meet."""

import threading
from collections.abc import Callable

from edfa.algorithms.registry import DEFAULT, name_of, resolve
from edfa.model.instance import Instance
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.solve import Generation, Result, Solver


def solve(
    instance: Instance,
    algorithm: str | Algorithm = DEFAULT,
    *,
    seed: int = 1,
    generations: int | None = None,
    seconds: float | None = None,
    successors: int | None = None,
    workers: int = 1,
    on_generation: Callable[[Generation], None] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Run an algorithm to the first limit that it reaches, and return its best plan, checked.

    Without a limit the algorithm's own applies. Setting `stop`, from any thread, ends the run early.
    """
    algorithm = resolve(algorithm)
    solver = Solver(instance, algorithm, name_of(algorithm), seed, Budget(generations, seconds, successors))
    return solver.run(workers, stop, on_generation)

"""The Evolutionary Discrete Firefly Algorithm for vehicle routing with time windows.

The names below, `edfa.operators`, `edfa.plots` and `edfa.stats` are the public interface. Other modules may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from edfa import operators as operators
from edfa._version import __version__
from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.i1 import I1
from edfa.algorithms.plus import EdfaPlus
from edfa.api import Replay, Result, race, solve
from edfa.io.loading import load
from edfa.model.errors import InfeasibleError, InputError, InstanceError, SettingError
from edfa.model.plan.checker import Report, check
from edfa.model.plan.solution import Solution
from edfa.model.plan.violations import Violation
from edfa.model.problem.instance import Instance
from edfa.model.problem.rules import Rule
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.history import Generation
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import Swarm

if TYPE_CHECKING:
    from edfa import plots as plots
    from edfa import stats as stats
    from edfa.experiments.api import compare, stored_run

__all__ = [
    "I1",
    "Algorithm",
    "Budget",
    "EdfaPlus",
    "Firefly",
    "Generation",
    "InfeasibleError",
    "InputError",
    "Instance",
    "InstanceError",
    "Replay",
    "Report",
    "Result",
    "Rule",
    "Run",
    "SettingError",
    "Solution",
    "Swarm",
    "Violation",
    "__version__",
    "check",
    "compare",
    "load",
    "race",
    "setting",
    "solve",
    "stored_run",
]


def __getattr__(name: str) -> Any:
    """Import the names that need pandas only when they are used, because pandas is slow to import."""
    if name in ("compare", "stored_run"):
        return getattr(import_module("edfa.experiments.api"), name)
    if name in ("plots", "stats"):
        return import_module(f"edfa.{name}")
    raise AttributeError(f"module 'edfa' has no attribute {name!r}")

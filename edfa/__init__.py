"""The Evolutionary Discrete Firefly Algorithm for vehicle routing with time windows.

The names below, `edfa.operators` and `edfa.stats` are the public interface. Other modules may change.
"""

from typing import TYPE_CHECKING, Any

from edfa import operators as operators
from edfa._version import __version__
from edfa.algorithms.paper.firefly import Firefly
from edfa.algorithms.paper.i1 import I1
from edfa.algorithms.plus import EdfaPlus
from edfa.api import Result, solve
from edfa.io.loading import load
from edfa.model.checker import Report, check
from edfa.model.errors import InfeasibleError, InputError, InstanceError, SettingError
from edfa.model.instance import Instance
from edfa.model.solution import Solution
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.history import Generation
from edfa.search.run import Run
from edfa.search.settings import setting
from edfa.search.swarm import Swarm

if TYPE_CHECKING:
    from edfa.experiments.api import compare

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
    "Report",
    "Result",
    "Run",
    "SettingError",
    "Solution",
    "Swarm",
    "__version__",
    "check",
    "compare",
    "load",
    "setting",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name == "compare":  # it needs pandas, which is slow to import
        from edfa.experiments.api import compare

        return compare
    raise AttributeError(f"module 'edfa' has no attribute {name!r}")

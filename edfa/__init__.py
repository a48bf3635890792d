"""The Evolutionary Discrete Firefly Algorithm for vehicle routing with time windows.

The names below, `edfa.operators` and `edfa.stats` are the public interface. Other modules may change.
"""

from typing import TYPE_CHECKING, Any

from edfa._version import __version__
from edfa.algorithms.firefly import Firefly
from edfa.algorithms.i1 import I1
from edfa.checker import check
from edfa.errors import InstanceError, SettingError
from edfa.instance import Instance
from edfa.loading import load
from edfa.solution import Solution
from edfa.solver import Result, solve

if TYPE_CHECKING:
    from edfa.experiments.api import compare

__all__ = [
    "I1",
    "Firefly",
    "Instance",
    "InstanceError",
    "Result",
    "SettingError",
    "Solution",
    "__version__",
    "check",
    "compare",
    "load",
    "solve",
]


def __getattr__(name: str) -> Any:
    if name == "compare":  # it needs pandas, which is slow to import
        from edfa.experiments.api import compare

        return compare
    raise AttributeError(f"module 'edfa' has no attribute {name!r}")

"""The Evolutionary Discrete Firefly Algorithm for vehicle routing with time windows.

The names below and `edfa.operators` are the public interface. Other modules may change.
"""

from edfa._version import __version__
from edfa.algorithms.firefly import Firefly
from edfa.algorithms.i1 import I1
from edfa.checker import check
from edfa.errors import InstanceError, SettingError
from edfa.instance import Instance
from edfa.loading import load
from edfa.solution import Solution
from edfa.solver import Result, solve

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
    "load",
    "solve",
]

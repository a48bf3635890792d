"""The operators of the paper and of EDFA+, from which to build an algorithm of one's own."""

from edfa.algorithms.operators import Operators
from edfa.algorithms.paper.operators import OperatorSettings, hamming_distance

__all__ = ["OperatorSettings", "Operators", "hamming_distance"]

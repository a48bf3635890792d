"""The paper's operators, from which to build an algorithm of one's own."""

from edfa.algorithms.paper.operators import Operators, OperatorSettings, hamming_distance

__all__ = ["OperatorSettings", "Operators", "hamming_distance"]

"""Friedman's, Holm's and Wilcoxon's tests on a plain table."""

from edfa.experiments.statistics import Analysis, Friedman, Holm, Wilcoxon, analyse, block_ranks
from edfa.model.words import listing

__all__ = ["Analysis", "Friedman", "Holm", "Wilcoxon", "analyse", "block_ranks", "listing"]

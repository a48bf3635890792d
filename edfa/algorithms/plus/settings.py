"""The settings of EDFA+, which both of its searches read."""

from dataclasses import dataclass

from edfa.search.settings import Configurable, setting


@dataclass(frozen=True, kw_only=True)
class PlusSettings(Configurable):
    population: int = setting(
        0,
        "With 0, EDFA+ chooses the number to fit the run's limit. With 1, it improves a single plan by annealing.",
        low=0,
        high=200,
        label="Number of fireflies",
    )
    attraction: float = setting(
        0.5,
        "A firefly copies at most this share of another firefly's routes. With 0, it copies nothing.",
        low=0,
        high=1,
    )
    spacing: float = setting(
        0.4,
        "At first, any two fireflies must differ in this share of their legs. The share falls to 0 during the run.",
        low=0,
        high=1,
        label="Least difference between fireflies",
    )
    fleet_patience: float = setting(
        0.3,
        "One attempt to save a vehicle may use this share of the run, as long as it makes progress.",
        low=0,
        high=1,
        label="Effort to save a vehicle",
    )

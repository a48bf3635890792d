"""The settings of EDFA+, which both of its searches read."""

from dataclasses import dataclass

from edfa.search.settings import Configurable, setting


@dataclass(frozen=True, kw_only=True)
class PlusSettings(Configurable):
    population: int = setting(
        0, "The number of fireflies. 0 fits it to the budget, and 1 is one long walk.", low=0, high=200
    )
    attraction: float = setting(
        0.5, "The most that a firefly inherits of the routes it lacks. 0 also bars single legs.", low=0, high=1
    )
    spacing: float = setting(
        0.4, "The share of legs in which fireflies must differ at first. It shrinks to 0.", low=0, high=1
    )
    fleet_patience: float = setting(
        0.3, "The share of the budget that a promising try to save a vehicle may take.", low=0, high=1
    )

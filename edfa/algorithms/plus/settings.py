"""The settings of EDFA+, which both of its searches read."""

from dataclasses import dataclass

from edfa.search.settings import Configurable, setting


@dataclass(frozen=True, kw_only=True)
class PlusSettings(Configurable):
    population: int = setting(
        0, "The number of fireflies. 0 fits the number to the budget, and 1 anneals a single plan.", low=0, high=200
    )
    attraction: float = setting(
        0.5, "The largest share of another's routes that a firefly copies. With 0, it copies nothing.", low=0, high=1
    )
    spacing: float = setting(
        0.4, "The share of legs in which any two fireflies must differ at first. It falls to 0.", low=0, high=1
    )
    fleet_patience: float = setting(
        0.3, "The share of the budget that a promising attempt to save a vehicle may take.", low=0, high=1
    )

"""The limits at which a run ends."""

import math
from dataclasses import dataclass

from edfa.model.words import counted
from edfa.search.settings import Setting

_LEAST_SECONDS = 0.001

LIMITS = (
    Setting("generations", int, "Stop after this many generations.", 0, 10**9),
    Setting("seconds", float, "Stop after this much time, compiling apart.", _LEAST_SECONDS, 10**7),
    Setting("successors", int, "Stop after trying this many changed plans, whatever the machine.", 1, 10**12),
)


@dataclass(frozen=True)
class Budget:
    """A run ends at the first limit that it reaches. None is no limit.

    Attributes:
        generations: The last generation to make; 0 is the start.
        seconds: The time to search, compiling apart.
        successors: The number of changed plans to try, which does not depend on the machine.

    Raises:
        SettingError: If a limit is out of range.
    """

    generations: int | None = None
    seconds: float | None = None
    successors: int | None = None

    def __post_init__(self) -> None:
        for limit in LIMITS:
            if getattr(self, limit.name) is not None:
                object.__setattr__(self, limit.name, limit.validate(getattr(self, limit.name)))

    def limits(self) -> dict[str, float]:
        """Those that are set, by name."""
        return {name: value for name, value in vars(self).items() if value is not None}

    def part(self, share: float) -> "Budget":
        """Return the budget with each of its limits cut to this share."""
        return Budget(
            self.generations and math.ceil(share * self.generations),
            self.seconds and max(share * self.seconds, _LEAST_SECONDS),
            self.successors and math.ceil(share * self.successors),
        )

    def __bool__(self) -> bool:
        return bool(self.limits())

    def __str__(self) -> str:
        return " or ".join(counted(value, name.removesuffix("s")) for name, value in self.limits().items())

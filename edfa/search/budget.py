"""The limits at which a run ends."""

import math
from dataclasses import dataclass

from edfa.model.words import counted
from edfa.search.settings import Setting

_LEAST_SECONDS = 0.001

LIMITS = (
    Setting("generations", int, "Stop after this many generations.", 0, 10**9),
    Setting(
        "seconds", float, "Stop after this many seconds. The time for compiling does not count.", _LEAST_SECONDS, 10**7
    ),
    Setting(
        "successors", int, "Stop after trying this many changed plans. This is the same on any machine.", 1, 10**12
    ),
)


@dataclass(frozen=True)
class Budget:
    """A run ends at the first limit that it reaches. A limit that is None does not apply.

    Attributes:
        generations: Stop after this generation. The start is generation 0.
        seconds: Stop after this many seconds. The time for compiling does not count.
        successors: Stop after trying this many changed plans. This does not depend on the machine's speed.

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
        """Return the limits that are set, by their names."""
        return {name: value for name, value in vars(self).items() if value is not None}

    def part(self, share: float) -> "Budget":
        """Return the budget with each of its limits cut to this share."""
        return Budget(
            self.generations and math.ceil(share * self.generations),
            self.seconds and max(share * self.seconds, _LEAST_SECONDS),
            self.successors and math.ceil(share * self.successors),
        )

    def share_spent(self, generations: int, seconds: float, successors: int) -> float:
        """Return how much of the budget this effort has spent, from 0 to 1."""
        pairs = zip((generations, seconds, successors), (self.generations, self.seconds, self.successors), strict=True)
        return min(max((used / limit for used, limit in pairs if limit), default=0.0), 1.0)

    def __bool__(self) -> bool:
        return bool(self.limits())

    def __str__(self) -> str:
        return " or ".join(counted(value, name.removesuffix("s")) for name, value in self.limits().items())

"""The limits at which a run ends."""

from dataclasses import dataclass

from edfa.search.settings import Setting

LIMITS = (
    Setting("generations", int, "Stop after this many generations.", 0, 10**9),
    Setting("seconds", float, "Stop after this much time, compiling apart.", 0.001, 10**7),
    Setting("successors", int, "Stop after trying this many changed plans, whatever the machine.", 1, 10**12),
)


@dataclass(frozen=True)
class Budget:
    """A run ends at the first limit that it reaches."""

    generations: int | None = None
    seconds: float | None = None
    successors: int | None = None

    def __post_init__(self) -> None:
        for limit in LIMITS:
            if getattr(self, limit.name) is not None:
                object.__setattr__(self, limit.name, limit.validate(getattr(self, limit.name)))

    def limits(self) -> dict[str, float]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def __bool__(self) -> bool:
        return bool(self.limits())

    def __str__(self) -> str:
        return " or ".join(
            f"{value:,.12g} {name.removesuffix('s' * (value == 1))}" for name, value in self.limits().items()
        )

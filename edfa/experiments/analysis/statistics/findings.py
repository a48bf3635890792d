"""What the tests find."""

from dataclasses import dataclass, field
from html import escape

TITLES = {"friedman": "Friedman", "holm": "Holm", "pairs": "All pairs", "wilcoxon": "Wilcoxon"}


@dataclass(frozen=True)
class Friedman:
    """Whether the algorithms differ at all."""

    statistic: float  # without tie correction, as in the paper
    p: float
    corrected_statistic: float
    corrected_p: float
    iman_davenport: float | None  # None when every problem ranks the algorithms alike
    iman_davenport_p: float | None


@dataclass(frozen=True)
class Holm:
    """One step of Holm's test: whether this algorithm differs from the control."""

    algorithm: str
    z: float
    p: float
    threshold: float
    adjusted_p: float
    significant: bool


@dataclass(frozen=True)
class Pair:
    """One step of Holm's test over all pairs. The first has the better mean rank."""

    first: str
    second: str
    z: float
    p: float
    adjusted_p: float
    significant: bool


@dataclass(frozen=True)
class Wilcoxon:
    """Whether two algorithms differ."""

    first: str
    second: str
    wins: int  # problems on which the first is better
    losses: int
    ties: int
    statistic: float
    p: float
    effect_size: float  # rank-biserial correlation: 1 if the first always wins, -1 if the second does
    ties_split: bool = False  # between both sides; else they were dropped
    p_if_split: float | None = None  # where ties were dropped, and the difference is significant


@dataclass
class Analysis:
    """A test that cannot be made is None or empty, and `notes` says why."""

    alpha: float
    blocks: int
    ranks: dict[str, float] = field(default_factory=dict)
    control: str | None = None
    friedman: Friedman | None = None
    holm: list[Holm] = field(default_factory=list)
    wilcoxon: Wilcoxon | None = None
    verdicts: dict[str, str] = field(default_factory=dict)  # a sentence for each test
    notes: list[str] = field(default_factory=list)
    higher_is_better: bool = False
    pairs: list[Pair] = field(default_factory=list)  # if all pairs were asked for
    critical_difference: float | None = None  # two mean ranks that lie further apart differ significantly
    caveats: dict[str, str] = field(default_factory=dict)  # what a test's verdict must add, such as unequal effort

    def _repr_html_(self) -> str:
        """For notebooks."""
        ranks = ", ".join(f"{name} {rank:.2f}" for name, rank in sorted(self.ranks.items(), key=lambda item: item[1]))
        lines = [f"Mean ranks: {ranks}.", *(f"{TITLES[test]}: {text}" for test, text in self.verdicts.items())]
        return "".join(f"<p>{escape(line)}</p>" for line in [*lines, *self.notes])

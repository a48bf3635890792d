"""The types that hold the results of the statistical tests."""

from dataclasses import dataclass, field
from html import escape

TITLES = {
    "friedman": "Friedman's test",
    "holm": "Holm's test",
    "pairs": "Holm's test of all pairs",
    "wilcoxon": "Wilcoxon's test",
}


@dataclass(frozen=True)
class Friedman:
    """The result of Friedman's test, which asks whether the algorithms differ at all."""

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
    """One step of Holm's test over all pairs. The first algorithm has the better mean rank."""

    first: str
    second: str
    z: float
    p: float
    adjusted_p: float
    significant: bool


@dataclass(frozen=True)
class Wilcoxon:
    """The result of Wilcoxon's signed-rank test, which asks whether two algorithms differ."""

    first: str
    second: str
    wins: int  # problems on which the first is better
    losses: int
    ties: int
    statistic: float
    p: float
    effect_size: float  # rank-biserial correlation: 1 if the first always wins, -1 if the second does
    ties_split: bool = False  # whether the ties were split between both sides, and not dropped
    p_if_split: float | None = None  # the p with ties split, if dropping them gave a significant difference


@dataclass
class Analysis:
    """The results from `edfa.stats.analyse`. A test that cannot be made is empty, and `notes` says why."""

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
    answer: str = ""  # one sentence that names the winner, and says how sure that is
    wins: dict[str, int] = field(default_factory=dict)  # the problems on which no other algorithm was better

    def _repr_html_(self) -> str:
        ranks = ", ".join(f"{name} {rank:.2f}" for name, rank in sorted(self.ranks.items(), key=lambda item: item[1]))
        lines = [f"Mean ranks: {ranks}.", *(f"{TITLES[test]}: {text}" for test, text in self.verdicts.items())]
        return "".join(f"<p>{escape(line)}</p>" for line in [self.answer, *lines, *self.notes] if line)

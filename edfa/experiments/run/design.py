"""An experiment's design: instances x algorithm settings x seeds, under one objective and one budget."""

import json
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace

from edfa.experiments.run.entries import Entries, algorithms_by_label
from edfa.io import downloads, samples
from edfa.io.loading import load
from edfa.io.reader.options import RULES
from edfa.io.records import BestKnown
from edfa.model.errors import SettingError
from edfa.model.plan.objective import FEWEST_VEHICLES
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import rounded
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.run import OBJECTIVE, SEED
from edfa.search.settings import Setting
from edfa.search.solve import problem_for

Sources = Iterable[str | os.PathLike[str] | Instance]

RUNS = Setting(
    "runs", int, "How many times each algorithm runs on each instance, each time with the next seed.", 1, 10_000
)
FIRST_SEED = SEED._replace(
    name="first_seed", help="The first run's seed. Do not test with the seeds that you tuned with."
)
WITHIN = Setting(
    "within",
    float,
    "A run reaches the target when it is at most this many per cent above the best-known result. "
    "By default, the target is the hardest one that half of the runs reach.",
    0,
    1000,
)
MAX_RUNS = 1_000_000


@dataclass(frozen=True)
class Design:
    instances: tuple[Instance, ...]
    algorithms: dict[str, Algorithm]  # by label
    runs: int
    budget: Budget
    objective: str = FEWEST_VEHICLES.name
    first_seed: int = 1
    records: Mapping[str, BestKnown] = field(default_factory=dict)  # the user's best-known results, by instance
    notes: tuple[str, ...] = ()  # These tell the user which entries were left out.

    @property
    def size(self) -> int:
        return len(self.instances) * len(self.algorithms) * self.runs

    def is_timed(self, label: str) -> bool:
        """Tell whether any run of this algorithm has a time limit, so that its results depend on the machine."""
        budgets = (self.budget or self.algorithms[label].default_budget(instance) for instance in self.instances)
        return any(budget.seconds for budget in budgets)

    def without_repeats(self) -> "Design":
        """Keep only the first label of each algorithm. The same algorithm twice would count double in the tests."""
        first_labels: dict[tuple[type, str], str] = {}
        notes = []
        for label, algorithm in self.algorithms.items():
            settings = json.dumps(asdict(algorithm), default=repr)
            first = first_labels.setdefault((type(algorithm), settings), label)
            if first != label:
                notes.append(f"{label} is the same algorithm as {first}, so the experiment has only {first}.")
        kept = {label: self.algorithms[label] for label in first_labels.values()}
        return replace(self, algorithms=kept, notes=tuple(notes))


def make_design(
    instances: Sources,
    entries: Entries,
    runs: int,
    budget: Budget,
    read: Callable[[str], Instance] = load,
    *,
    objective: str | None = None,
    rounding: str | None = None,
    first_seed: int = 1,
) -> Design:
    """Load the instances, and check that every algorithm can solve them. `edfa.compare` describes the arguments."""
    algorithms, runs, first_seed = (
        algorithms_by_label(entries, budget),
        RUNS.validate(runs),
        FIRST_SEED.validate(first_seed),
    )
    SEED.validate(first_seed + runs - 1)
    objective = None if objective is None else OBJECTIVE.validate(objective)
    loaded = _load_instances(instances, read, rounding)
    default_objective = "cost" if any(instance.has_costs for instance in loaded) else FEWEST_VEHICLES.name
    design = Design(loaded, algorithms, runs, budget, objective or default_objective, first_seed).without_repeats()
    if not design.size:
        raise SettingError("An experiment needs at least one instance and one algorithm.")
    if design.size > MAX_RUNS:
        raise SettingError(f"The experiment has {design.size:,} runs, and the limit is {MAX_RUNS:,}.")
    for label, algorithm in design.algorithms.items():
        algorithm.prepare()
        for instance in design.instances:
            problem_for(algorithm, label, instance, design.objective)
    return design


def _load_instances(sources: Sources, read: Callable[[str], Instance], rounding: str | None) -> tuple[Instance, ...]:
    if rounding is not None:
        RULES["rounding"].validate(rounding)
    members = [member for source in ([sources] if isinstance(sources, str) else sources) for member in _members(source)]
    names = [member for member in members if isinstance(member, str) and not os.path.isfile(member)]
    downloads.fetch(samples.not_yet_downloaded(names))
    found: dict[str, Instance] = {}
    digests = set()
    for member in members:
        instance = member if isinstance(member, Instance) else read(member)
        if rounding is not None:
            instance = rounded(instance, rounding)
        if instance.margin:  # An experiment measures the algorithms' own plans, without a second search after them.
            instance = replace(instance, margin=0.0)
        if instance.digest in digests:  # the same problem twice would count double in a test
            continue
        digests.add(instance.digest)
        name = instance.name if instance.name not in found else f"{instance.name} ({instance.digest[:6]})"
        found[name] = instance if name == instance.name else replace(instance, name=name)
    return tuple(found.values())


def _members(source: str | os.PathLike[str] | Instance) -> list[str] | list[Instance]:
    if isinstance(source, Instance):
        return [source]
    name = os.fspath(source)
    return [name] if os.path.isfile(name) else samples.members(name) or [name]

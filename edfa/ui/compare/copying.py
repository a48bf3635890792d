"""Copies a stored experiment into the form when the user clicks Change."""

from typing import NamedTuple

import streamlit as st

from edfa.experiments.store.experiment import Experiment, StoredInstance
from edfa.io import samples
from edfa.io.instance_json import unpack_instance
from edfa.model.problem.instance import Instance
from edfa.model.problem.rounding import rounded
from edfa.ui.compare import experiments


class CopiedExperiment(NamedTuple):
    experiment: Experiment
    instances: dict[str, Instance]  # the instances that are not benchmarks, by their key in the form

    @property
    def convention(self) -> tuple[str, str | None]:
        return self.experiment.objective, self.experiment.rounding

    @property
    def ignores_costs(self) -> bool:
        """Whether the experiment counted vehicles although its instances have costs."""
        return self.experiment.objective == "vehicles" and any(one.has_costs for one in self.instances.values())

    def instance_for(self, key: str) -> Instance:
        """Return the instance without the experiment's rounding, because the form has a field for the rounding."""
        return rounded(self.instances[key], "none") if self.experiment.rounding else self.instances[key]


def copied_experiment() -> CopiedExperiment | None:
    return st.session_state.get("design.copied")


def fill_in(experiment: Experiment) -> None:
    """Set the form so that Run, with nothing changed, gives this same experiment."""
    keys, instances = [], {}
    for stored in experiment.instances:
        if is_benchmark(stored, experiment.rounding):
            keys.append(stored.name)
        else:
            keys.append(f"stored-{stored.document}")
            instances[keys[-1]] = unpack_instance(experiments.store().document(stored.document))
    groups = samples.grouped(keys)
    groups_keep_the_order = keys == samples.ungrouped(groups)
    copied = CopiedExperiment(experiment, instances)
    values = {
        "copied": copied,
        "instances": groups if groups_keep_the_order else keys,
        "entries": experiment.as_typed(experiment.entries_to_run_again),
        "runs": experiment.runs,
        "first-seed": experiment.first_seed,
        "convention": copied.convention,
        "keep-records": True,
        "changes": st.session_state.get("design.changes", 0) + 1,
        **vars(experiment.budget),
    }
    st.session_state.update({f"design.{name}": value for name, value in values.items()})


def is_benchmark(stored: StoredInstance, rounding: str | None) -> bool:
    """Tell whether an instance is a benchmark. A user's file may have such a name, so the numbers are compared too."""
    if stored.name not in samples.sizes() or samples.not_yet_downloaded([stored.name]):
        return False
    instance = samples.sample(stored.name)
    return (rounded(instance, rounding) if rounding else instance).digest == stored.problem

"""The form in which a user designs an experiment."""

from dataclasses import replace

import streamlit as st

from edfa.algorithms import registry
from edfa.experiments.analysis.own_records import coverage_note, design_with_records, read_records
from edfa.experiments.run.design import FIRST_SEED, RUNS, Design, make_design
from edfa.io import samples
from edfa.model.errors import InputError
from edfa.search.budget import Budget
from edfa.ui.compare.copying import CopiedExperiment, copied_experiment
from edfa.ui.server import catalogue
from edfa.ui.widgets.errors import keep_error, take_error
from edfa.ui.widgets.inputs import budget_inputs, chosen_settings, convention_input, setting_input, setting_inputs
from edfa.ui.widgets.outputs import notice

_RECORDS_MB = 1


def own_design() -> Design | None:
    copied = copied_experiment()
    left, right = st.columns(2)
    with left:
        instances = _choose_instances(copied)
    with right:
        entries = _choose_entries()
    first, rest = st.columns([1, 3])
    with first:
        runs = setting_input(RUNS, 3, "design.runs", persist_state="session")
    with rest:
        budget = budget_inputs(Budget(seconds=1), "design", persist_state="session")
        st.caption("With a limit, every algorithm runs until that limit. With no limit, each stops by its own rule.")
    with st.expander("Objective, first seed and best-known results"):
        left, right = st.columns(2)
        with left:
            objective, rounding = convention_input(
                "design.convention", copied.convention if copied else None, persist_state="session"
            )
        with right:
            first_seed = setting_input(FIRST_SEED, 1, "design.first-seed", persist_state="session")
            label = (
                "Your own best-known results. The table needs the columns instance and distance, and may have vehicles."
            )
            key = f"design.records.{st.session_state.get('design.changes', 0)}"  # so that Change empties the field
            file = st.file_uploader(label, key=key, max_upload_size=_RECORDS_MB)
            keeps_records = not file and _keeps_records(copied, (objective, rounding))
    if not st.button("Run the experiment", type="primary", icon=":material/play_arrow:"):
        return None
    if any(entry.partition(":")[0].endswith(".py") for entry in entries):
        raise InputError("Only the command line runs a .py file. Choose from the list under Algorithms.")
    catalogue.download(samples.ungrouped(instances))
    is_usual_objective = objective == "vehicles" and not (copied and copied.ignores_costs)
    design = make_design(
        [copied.instance_for(key) if copied and key in copied.instances else key for key in instances],
        entries,
        runs,
        budget,
        catalogue.instance_for,
        objective=None if is_usual_objective else objective,  # None becomes cost for instances that have costs
        rounding=rounding,
        first_seed=first_seed,
    )
    if copied and keeps_records:
        known = copied.experiment.own_records
        return replace(design, records={one.name: known[one.name] for one in design.instances if one.name in known})
    if not file:
        return design
    records = read_records(file.getvalue())
    design = design_with_records(design, records)
    if note := coverage_note(records, (instance.name for instance in design.instances)):
        return replace(design, notes=(*design.notes, note))
    return design


def _keeps_records(copied: CopiedExperiment | None, convention: tuple[str, str | None]) -> bool:
    """Offer to keep the copied experiment's best-known results, if the objective and the rounding are unchanged."""
    if not (copied and copied.experiment.has_own_records and copied.convention == convention):
        return False
    return st.checkbox(
        "Keep the best-known results that you gave before", key="design.keep-records", persist_state="session"
    )


def _choose_instances(copied: CopiedExperiment | None) -> list[str]:
    stored = copied.instances if copied else {}
    singles = {key: f"{one.name} · from the experiment" for key, one in stored.items()} | catalogue.labels()
    groups = {group: _group_label(group) for group, inside in samples.groups().items() if set(inside) <= singles.keys()}
    names = groups | singles
    state = st.session_state
    state["design.instances"] = [key for key in state.get("design.instances", ["RC1"]) if key in names]
    return st.multiselect(
        "Instances",
        list(names),
        format_func=names.__getitem__,
        key="design.instances",
        help=catalogue.INSTANCE_HELP,
        filter_mode="contains",  # which keeps the classes on top
        select_all=False,
        persist_state="session",
    )


def _group_label(group: str) -> str:
    inside = samples.members(group)
    if samples.class_of(inside[0]) != group:  # The group is a whole set of classes.
        return samples.group_words(group)
    return f"Class {group} · {len(inside)} instances with {samples.sizes()[inside[0]]:,} customers"


def _choose_entries() -> list[str]:
    known = registry.entries()
    chosen = st.session_state.setdefault("design.entries", ["HR-OF", "FR-OF"])
    entries = st.multiselect(
        "Algorithms",
        list(dict.fromkeys([*known, *chosen])),
        key="design.entries",
        accept_new_options=True,
        persist_state="session",
        help="You can also type an entry with settings, such as `small=HR-OF:population=10`, or a sweep, such as "
        "`HR-OF:gamma=0.8/0.9/0.95`.\n\n" + "\n".join(f"- {name}: {entry.summary}" for name, entry in known.items()),
    )
    with st.popover("Add an algorithm with other settings", icon=":material/tune:"), st.container(width=620):
        _variant_form()
    return entries


def _variant_form() -> None:
    """Show the settings of an algorithm to add. They are in a form, so that a click takes the value just typed."""
    name = st.selectbox("Based on", list(registry.entries()), key="design.base")
    with st.form("design.variant", border=False):
        setting_inputs(registry.resolve(name), f"design.{name}")
        row = st.container(horizontal=True, vertical_alignment="bottom")
        row.text_input("Label", placeholder="optional", max_chars=40, key="design.label")
        row.form_submit_button("Add to the experiment", on_click=_add_variant, args=(name,))
    if fault := take_error():
        notice(fault)


def _add_variant(name: str) -> None:
    state, base = st.session_state, registry.resolve(name)
    try:
        algorithm = replace(base, **chosen_settings(base, f"design.{name}"))
    except ValueError as error:  # settings that are each in range, but do not fit together
        keep_error(str(error))
        return
    label = state["design.label"].replace(":", " ").strip()
    entry = f"{label}={registry.name_of(algorithm)}" if label else registry.name_of(algorithm)
    state["design.entries"] = list(dict.fromkeys([*state["design.entries"], entry]))

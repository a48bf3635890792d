"""The row of controls at the top of the Solve page."""

from dataclasses import replace

import streamlit as st

from edfa.model.plan.objective import OBJECTIVES, default_objective
from edfa.search.run import SEED
from edfa.ui.server import catalogue
from edfa.ui.solve.link import Choice
from edfa.ui.widgets import address
from edfa.ui.widgets.inputs import budget_inputs, select, setting_input, setting_inputs
from edfa.ui.widgets.outputs import notice

_SETTINGS_BOX, _SUBMITTED = "solve.settings-box", "solve.settings-submitted"


def choose(choice: Choice, version: int) -> Choice:
    """Show `choice` and return it as the viewer changed it. A new `version` resets the widgets to it."""
    key = f"solve.{version}"
    instances, help = catalogue.labels(), catalogue.INSTANCE_HELP
    instance = select("Instance", instances, choice.instance, f"{key}.instance", help=help, width=240)
    name = select("Algorithm", catalogue.algorithm_labels(), choice.name, f"{key}.algorithm", width=480)
    seed = setting_input(SEED, choice.seed, f"{key}.seed", width=120)
    if instance != choice.instance and catalogue.is_upload(instance) and not catalogue.is_upload(choice.instance):
        address.follow({"instance": instance})  # An upload starts with the strongest algorithm.
        st.rerun()
    if name != choice.name:
        choice = choice.with_algorithm(name)
    box = st.popover("Settings", icon=":material/tune:", key=_SETTINGS_BOX, on_change="rerun")
    # The form costs more than the rest of the page, so it is drawn only to be seen or to be read.
    if st.session_state.pop(_SUBMITTED, False) or box.open:
        try:
            with box:
                choice = _settings_form(choice, f"{key}.{name}")
        except ValueError as error:  # settings that are each in range, but do not fit together
            notice(error)
    return replace(choice, instance=instance, seed=seed)


def _settings_form(choice: Choice, key: str) -> Choice:
    with st.form(f"{key}.form", border=False, width=620):
        st.text(" ".join((type(choice.algorithm).__doc__ or "").split()))
        settings = setting_inputs(choice.algorithm, key)
        usual = default_objective(catalogue.instance_for(choice.instance))
        names = list(dict.fromkeys([usual, "vehicles", "distance", choice.objective or usual]))
        objective = st.radio(
            "Objective",
            names,
            names.index(choice.objective or usual),
            lambda name: OBJECTIVES[name].capitalize(),
            f"{key}.run-objective.{usual}",
            horizontal=True,
        )
        st.caption("Limits: the run ends at the first that it reaches. With none, the algorithm's own applies.")
        budget = budget_inputs(choice.budget, key)
        closing = {_SETTINGS_BOX: False, _SUBMITTED: True}
        st.form_submit_button(
            "Run with these settings", type="primary", on_click=st.session_state.update, args=(closing,)
        )
    return replace(
        choice,
        algorithm=replace(choice.algorithm, **settings),
        budget=budget,
        objective=None if objective == usual else objective,
    )

"""Step 5 runs two algorithms side by side."""

import streamlit as st

from edfa.algorithms import registry
from edfa.io import samples
from edfa.model.problem.instance import Instance
from edfa.player.standalone import replay_page
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control, linked_key
from edfa.ui.server import catalogue
from edfa.ui.server.runs import Request
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.player import watch_runs

_GENERATIONS = 60


def show() -> None:
    st.markdown(
        "FR-OF starts at random, and half of HR-OF from a heuristic: that race shows what **a good start** gives. In "
        "both, nothing passes between fireflies. In EDFA+ legs and routes do: that race shows **real attraction**. "
        "EDFA+ also keeps its fireflies apart on purpose, so compare the results, and not only how they gather."
    )
    known = registry.entries()
    sides = [Setting(side, str, choices=tuple(known)) for side in ("left", "right")]
    keys = [linked_key(side, name) for side, name in zip(sides, ("FR-OF", "HR-OF"), strict=True)]
    row = st.container(horizontal=True, vertical_alignment="bottom", key="choices")
    with row:
        for label, pair in (("A good start", ("FR-OF", "HR-OF")), ("Real attraction", ("HR-OF", "EDFA+"))):
            st.button(label, on_click=st.session_state.update, args=(dict(zip(keys, pair, strict=True)),))
        names = [
            control(side, name, side.label, format_func=catalogue.algorithm_labels().get, width=300)
            for side, name in zip(sides, ("FR-OF", "HR-OF"), strict=True)
        ]
        rule = Setting(
            "instance", str, catalogue.INSTANCE_HELP, choices=tuple(filter(samples.is_bundled, samples.sizes()))
        )
        instance = samples.sample(control(rule, "RC105", "Instance", width=130))
    outcomes = watch_runs([_request(instance, known[name].algorithm) for name in names], "race")
    if outcomes:
        title = f"{' against '.join(names)} on {instance.name}"
        help = "One file that replays this race without the server."
        with row:
            download("Replay (HTML)", "race.html", lambda: replay_page(title, [one.replay for one in outcomes]), help)


def _request(instance: Instance, algorithm: Algorithm) -> Request:
    """Ask for a run with no time limit. With one, every race would differ, and a busy server would give poor plans."""
    is_timed = algorithm.default_budget(instance).seconds is not None
    return Request(instance, algorithm, 1, Budget(_GENERATIONS) if is_timed else Budget())

"""Step 5: two algorithms side by side."""

import streamlit as st

from edfa.algorithms import registry
from edfa.io import samples
from edfa.plots.standalone import replay_page
from edfa.search.budget import Budget
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control, linked
from edfa.ui.server import catalogue
from edfa.ui.server.runs import Request
from edfa.ui.widgets.outputs import download
from edfa.ui.widgets.player import watch_runs


def show() -> None:
    st.markdown(
        "FR-OF starts fully at random, while half of HR-OF's swarm starts from a construction heuristic: that "
        "race shows what **a good start** gives. In both, a brighter firefly sets only the *number* of changes. In "
        "EDFA+ the changes are stronger, and fireflies pass on whole routes and single legs between stops: that race, "
        "with its *Next inheritance* button, shows **real attraction**."
    )
    known = registry.entries()
    sides = [Setting(side, str, choices=tuple(known)) for side in ("left", "right")]
    keys = [linked(side, name) for side, name in zip(sides, ("FR-OF", "HR-OF"), strict=True)]
    row = st.container(horizontal=True, vertical_alignment="bottom")
    with row:
        for label, pair in (("A good start", ("FR-OF", "HR-OF")), ("Real attraction", ("HR-OF", "EDFA+"))):
            st.button(label, on_click=st.session_state.update, args=(dict(zip(keys, pair, strict=True)),))
        names = [
            control(side, name, side.label, format_func=lambda name: f"{name} · {known[name].summary}", width=360)
            for side, name in zip(sides, ("FR-OF", "HR-OF"), strict=True)
        ]
        rule = Setting("instance", str, catalogue.INSTANCE_HELP, choices=samples.names())
        instance = samples.sample(control(rule, "RC107", "Instance", width=130))
    outcomes = watch_runs([Request(instance, known[name].algorithm, 1, Budget()) for name in names], "race")
    if outcomes:
        title = f"{' against '.join(names)} on {instance.name}"
        with row:
            download(
                "Replay (HTML)",
                "race.html",
                lambda: replay_page(title, [one.replay for one in outcomes]),
                "One file that replays this race without the server.",
            )

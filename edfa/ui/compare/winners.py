"""Shows where each algorithm wins. A click on an instance opens that race on the Solve page."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import summary
from edfa.experiments.run.entries import short_labels
from edfa.experiments.store.experiment import Experiment
from edfa.io.instance_json import unpack_instance
from edfa.model.plan.objective import default_objective
from edfa.player.standalone import MOST_LANES
from edfa.plots.pictures import Picture
from edfa.plots.winners import cell_id
from edfa.ui.compare import experiments
from edfa.ui.compare.copying import is_benchmark
from edfa.ui.server import catalogue
from edfa.ui.solve.link import Choice, lanes_named, to_link
from edfa.ui.upload.solvable import Solvable
from edfa.ui.widgets import address
from edfa.ui.widgets.errors import showing_errors
from edfa.ui.widgets.outputs import captioned

_CLICKED = "compare.clicked-cell"


def show_winners(picture: Picture, runs: pd.DataFrame, by: str, experiment: Experiment | None) -> None:
    if experiment is None:  # A table of runs does not hold its instances.
        captioned(picture)
        return
    advice = "Click a cell to watch that race" + (", with the first seed." if experiment.runs > 1 else ".")
    with_advice = picture._replace(caption=f"{picture.caption} {advice}")
    captioned(with_advice, lambda cell: st.session_state.update({_CLICKED: cell}))
    if (cell := st.session_state.pop(_CLICKED, None)) is not None:
        with showing_errors():
            if race := race_for(cell, summary.instance_ranks(runs, by), experiment):
                address.open_page("solve", to_link(race))


def race_for(cell: int, ranks: pd.DataFrame, experiment: Experiment) -> Choice | None:
    """Return the experiment's first runs on the cell's instance: those of the cell's algorithm, and of the best."""
    short = short_labels(ranks.columns)
    cells = {cell_id(name, short[label]): (name, label) for name in ranks.index for label in ranks}
    if cell not in cells:
        return None
    name, clicked = cells[cell]
    labels = list(dict.fromkeys([clicked, *ranks.loc[name].sort_values(kind="stable").index]))[:MOST_LANES]
    entries = zip(experiment.entries, experiment.entries_to_run_again, strict=True)
    lanes = lanes_named(*(current.settings for stored, current in entries if stored.label in labels))
    stored = next(one for one in experiment.instances if one.name == name)
    key = name
    if experiment.rounding or not is_benchmark(stored, None):
        key = catalogue.add_upload(Solvable(unpack_instance(experiments.store().document(stored.document)), None))
    choice = Choice(key, lanes, experiment.first_seed, experiment.budget)
    is_usual = experiment.objective == default_objective(catalogue.instance_for(key))
    return choice if is_usual else replace(choice, objective=experiment.objective)

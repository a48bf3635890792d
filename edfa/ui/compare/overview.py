"""Computes what the top of a result shows. A whole class may ask for the same, so it is computed once."""

import hashlib
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import summary
from edfa.experiments.analysis.lead import factor_sentences, lead_sentences
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.publish.printable_table import Table
from edfa.experiments.publish.summary_tables import totals_table
from edfa.plots import pictures
from edfa.plots.pictures import Picture

_BY_CLASSES = (
    "The tests use the mean of each class of instances, as the paper does. Under the tests you can choose each "
    "instance instead, which gives a stronger test."
)


class Overview(NamedTuple):
    analysis: Analysis
    about: list[str]  # the sentences beside the picture
    winners: Picture | None  # None if there is only one algorithm
    totals: Table


def overview_of(runs: pd.DataFrame, choices: dict[str, Any]) -> Overview:
    """`choices` are the arguments for `summary.analyse_runs`."""
    digest = hashlib.sha256(pd.util.hash_pandas_object(runs).to_numpy().tobytes()).hexdigest()
    return _overview(digest, choices, runs)


# Streamlit itself would hash only a sample of a large table. It skips an argument whose name starts with _.
@st.cache_resource(max_entries=8, show_spinner=False)
def _overview(digest: str, choices: dict[str, Any], _runs: pd.DataFrame) -> Overview:
    analysis = summary.analyse_runs(_runs, **choices)
    about = [lead_sentences(_runs, analysis, choices["by"]), *factor_sentences(analysis)] if analysis.friedman else []
    if choices["blocks"] == "classes":
        about.append(_BY_CLASSES)
    winners = pictures.of_winners(_runs, choices["by"]) if len(analysis.ranks) > 1 else None
    return Overview(analysis, about, winners, totals_table(_runs))

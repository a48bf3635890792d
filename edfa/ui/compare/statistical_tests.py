"""Shows the statistical tests, with their controls."""

import hashlib
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from edfa.experiments.analysis.statistics import TIES
from edfa.experiments.analysis.statistics.findings import TITLES, Analysis
from edfa.experiments.analysis.statistics.verdicts import NOT_EQUAL, leaves_undecided, verdicts
from edfa.experiments.publish.summary_tables import analysis_tables
from edfa.plots import pictures
from edfa.ui.widgets.outputs import captioned, notice, table_with_exports

_THE_BEST, _ALL_PAIRS = "against the best-ranked", "all pairs"


def show_tests(analyse: Callable[..., Analysis], names: list[str], row: DeltaGenerator) -> None:
    """Show the verdicts, a diagram and the tables. The controls go into the container `row`."""
    analysis = analyse(**_choices(names, row))
    if analysis.notes:
        notice("\n".join(analysis.notes), "warning")
    tables = analysis_tables(analysis)
    if not analysis.friedman:
        if analysis.ranks:
            table_with_exports(tables["ranks"])
        return
    replaced = "holm" if analysis.pairs else None
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Verdict", False)
        for test, finding in verdicts(analysis, brief=True).items():
            if test != replaced:
                st.text(f"{TITLES[test]}: {finding}")
        if leaves_undecided(analysis):
            st.text(f"Some algorithms could not be told apart. {NOT_EQUAL.format(block='problem')}")
        st.caption(
            "Holm and Wilcoxon can disagree. Holm allows for comparing many algorithms at once, so trust it unless "
            "you chose Wilcoxon's pair before you saw the results."
        )
    with right:
        captioned(pictures.of_all_pairs(analysis) if analysis.pairs else pictures.of_control(analysis))
    for names_in_row in (("friedman", "pairs" if analysis.pairs else "holm"), ("wilcoxon", "ranks")):
        for name, column in zip(names_in_row, st.columns(2, gap="large"), strict=True):
            with column:
                table_with_exports(tables[name])


def _choices(names: list[str], row: DeltaGenerator) -> dict[str, Any]:
    """Show the controls, and return their values. A chosen algorithm is kept while the algorithms stay the same."""
    own = hashlib.sha256(repr(names).encode()).hexdigest()[:12]
    controls = {f"against {name}": name for name in names}
    against = row.selectbox(
        "Holm's test",
        [_THE_BEST, _ALL_PAIRS, *controls],
        key=f"compare.control.{own}",
        help="Each algorithm against one control, or against every other, with a critical-difference diagram.",
        persist_state="session",
    )
    pair = row.multiselect(
        "Wilcoxon's pair",
        names,
        key=f"compare.pair.{own}",
        max_selections=2,
        placeholder="the best two",
        persist_state="session",
    )
    ties = row.selectbox(
        "Ties in that pair",
        TIES,
        key="compare.ties",
        help="Wilcoxon's test drops the problems on which the two tie, or splits them between both.",
        width=130,
        persist_state="session",
    )
    alpha = row.number_input(
        "Significance level", 0.0001, 0.5, 0.05, 0.005, "%g", "compare.alpha",
        "A difference counts as real if luck alone would give one as large less often than this. That chance is p.",
        width=160, persist_state="session",
    )  # fmt: skip
    return {
        "alpha": alpha,
        "control": controls.get(against),
        "pair": tuple(pair) if len(pair) == 2 else None,
        "all_pairs": against == _ALL_PAIRS,
        "ties": ties,
    }

"""The statistical tests, with their controls."""

from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from edfa.experiments.statistics import NOT_EQUAL, Analysis, verdicts
from edfa.experiments.tables import analysis_tables
from edfa.plots.comparison import rank_diagram
from edfa.ui.widgets.outputs import chart, notice, table_with_exports


def show_tests(analyse: Callable[..., Analysis], names: list[str], row: DeltaGenerator) -> None:
    """`row` takes the controls."""
    alpha = row.number_input(
        "Significance level", 0.0001, 0.5, 0.05, 0.005, "%g", "compare.alpha",
        "A difference counts as real if luck alone would give one as large less often than this. That chance is p.",
    )  # fmt: skip
    control = row.selectbox(
        "Holm's control", names, None, placeholder="the best-ranked", help="The others are tested against it."
    )
    pair = row.multiselect("Wilcoxon's pair", names, max_selections=2, placeholder="the best two")
    analysis = analyse(alpha=alpha, control=control, pair=tuple(pair) if len(pair) == 2 else None)
    if analysis.notes:
        notice("\n".join(analysis.notes), "warning")
    tables = analysis_tables(analysis)
    if not analysis.friedman:
        if analysis.ranks:
            table_with_exports(tables["ranks"])
        return
    left, right = st.columns(2, gap="large")
    with left:
        st.subheader("Verdict", False)
        findings = verdicts(analysis)
        for name, finding in findings.items():
            st.text(f"{name.title()}: {finding}")
        if findings != analysis.verdicts:  # those carry the caveat, which is said here once for all
            st.text(f"Some algorithms could not be told apart. {NOT_EQUAL}")
        st.caption(
            "Holm and Wilcoxon can disagree. Holm allows for comparing many algorithms at once, so trust it unless "
            "you chose Wilcoxon's pair before you saw the results."
        )
    with right:
        chart(rank_diagram(analysis), "ranks")
        st.caption("Critical difference: Holm's test cannot tell the algorithms in the band from the control.")
    for names_in_row in (("friedman", "holm"), ("wilcoxon", "ranks")):
        for name, column in zip(names_in_row, st.columns(2, gap="large"), strict=True):
            with column:
                table_with_exports(tables[name])

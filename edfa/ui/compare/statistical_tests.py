"""Shows the answer of the statistical tests with its picture, then the tests' figures, and then their controls."""

import hashlib
from typing import Any, NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from edfa.experiments.analysis.statistics import TIES
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish.summary_tables import analysis_tables
from edfa.plots import pictures
from edfa.ui.widgets.outputs import aside, captioned, explained, table_with_exports

_THE_BEST, _ALL_PAIRS = "against the first place", "all pairs"
_TIE_LABELS = {"drop": "leave them out", "split": "split them"}


class Places(NamedTuple):
    """The parts of a result, from the top of the page down. The controls come last, but must be filled first."""

    answer: DeltaGenerator
    picture: DeltaGenerator
    beside: DeltaGenerator
    buttons: DeltaGenerator
    below: DeltaGenerator
    tests: DeltaGenerator
    controls: DeltaGenerator

    @classmethod
    def on_the_page(cls) -> "Places":
        answer, (picture, beside) = st.container(), st.columns(2, gap="large")
        text, buttons = beside.container(gap="xsmall"), beside.container(horizontal=True, gap="xsmall")
        return cls(answer, picture, text, buttons, st.container(), st.container(), st.container(horizontal=True))


def show_tests(analysis: Analysis, places: Places, about: list[str]) -> None:
    """Fill the places. The sentences in `about` stand beside the picture, above the analysis's notes."""
    with places.answer:
        explained(analysis.answer or "There are too few results to name a winner.", style="answer")
    with places.picture:
        if analysis.friedman:
            captioned(pictures.of_all_pairs(analysis) if analysis.pairs else pictures.of_control(analysis))
        elif analysis.ranks:
            table_with_exports(analysis_tables(analysis)["ranks"])
    if analysis.friedman:
        with places.tests:
            _show_figures(analysis)
    with places.beside:
        explained(*about)
        if analysis.notes:
            aside(" ".join(analysis.notes), is_caveat=True)


def _show_figures(analysis: Analysis) -> None:
    tables, holm = analysis_tables(analysis), "pairs" if analysis.pairs else "holm"
    st.subheader("The tests", False)
    explained(*verdict_lines(analysis, ("friedman", holm, "wilcoxon")))
    for names_in_row in (("friedman", holm), ("wilcoxon", "ranks")):
        for name, column in zip(names_in_row, st.columns(2, gap="large"), strict=True):
            with column:
                table_with_exports(tables[name])


def choose_tests(names: list[str], row: DeltaGenerator) -> dict[str, Any]:
    """Show the controls, and return their values. A chosen algorithm is kept while the algorithms stay the same."""
    own = hashlib.sha256(repr(names).encode()).hexdigest()[:12]
    controls = {f"against {name}": name for name in names}
    against = row.selectbox(
        "Holm's test",
        [_THE_BEST, _ALL_PAIRS, *controls],
        key=f"compare.control.{own}",
        help="Test each algorithm against one chosen algorithm, which is called the control, or against all others.",
        persist_state="session",
    )
    pair = row.multiselect(
        "Wilcoxon's test",
        names,
        key=f"compare.pair.{own}",
        max_selections=2,
        placeholder="the best two",
        help="Choose two algorithms. If this test and Holm's disagree, trust Holm's, unless you chose the two before "
        "you saw the results.",
        persist_state="session",
    )
    ties = row.selectbox(
        "Ties in Wilcoxon's test",
        TIES,
        format_func=_TIE_LABELS.__getitem__,
        key="compare.ties",
        help="A tie is a problem on which both algorithms are equally good.",
        width=190,
        persist_state="session",
    )
    alpha = row.number_input(
        "Significance level", 0.0001, 0.5, 0.05, 0.005, "%g", "compare.alpha",
        "A difference is significant if p is below this level. p is the chance of such a difference by luck.",
        width=160, persist_state="session",
    )  # fmt: skip
    return {
        "alpha": alpha,
        "control": controls.get(against),
        "pair": tuple(pair) if len(pair) == 2 else None,
        "all_pairs": against == _ALL_PAIRS,
        "ties": ties,
    }

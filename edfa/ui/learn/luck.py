"""Step 6 shows how results vary with the seed, and works through Friedman's and Holm's tests on those results."""

import pandas as pd
import streamlit as st

from edfa.api import solve
from edfa.experiments.analysis import summary
from edfa.experiments.analysis.lead import factor_sentences
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.experiments.publish.printable_table import PValue, Table
from edfa.experiments.results.runs import with_all_columns
from edfa.io import samples
from edfa.plots.seed_chart import Axes, seed_chart
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control
from edfa.ui.shell import page
from edfa.ui.widgets.outputs import aside, chart, explained, lesson_text, table_with_exports

_INSTANCES = ("R107", "C104", "RC105", "R202", "C203", "RC203", "R110", "RC108")
_SEEDS = 4


@st.cache_resource(show_spinner="Running 4 variants on 8 instances with 4 seeds. This takes about 10 seconds.")
def _runs() -> pd.DataFrame:
    rows = [
        (name, variant, seed, (best := solve(samples.sample(name), variant, seed=seed).best).vehicles, best.distance)
        for name in _INSTANCES
        for variant in BEST_FIRST
        for seed in range(1, _SEEDS + 1)
    ]
    return with_all_columns(pd.DataFrame(rows, columns=["instance", "algorithm", "seed", "vehicles", "distance"]), [])


def show() -> None:
    lesson_text(
        "Another seed gives another run, so one race is not enough proof. Friedman's test ranks the algorithms on each "
        "instance, and asks whether their mean ranks differ more than luck can explain. Holm's test then compares each "
        "algorithm with the best one. This step has few instances, so that you can follow every number. The Compare "
        "page has 56, and so can show smaller differences."
    )
    with st.container(horizontal=True, gap="medium", vertical_alignment="center"):
        seeds = control(Setting("seeds", int, low=1, high=_SEEDS), _SEEDS, "Seeds")
        count = control(Setting("instances", int, low=2, high=len(_INSTANCES)), len(_INSTANCES), "Instances")
        alpha = control(Setting("level", float, low=0.01, high=0.2), 0.05, "Significance level", step=0.01)
        st.page_link(
            page("classroom"),
            label="Let the class run the seeds",
            icon=":material/groups:",
            query_params={"kind": "luck"},
        )
    runs = _runs()
    runs = runs[(runs["seed"] <= seeds) & runs["instance"].isin(_INSTANCES[:count])]
    analysis = summary.analyse_runs(runs, alpha=alpha)
    explained(analysis.answer, style="answer")
    explained(*factor_sentences(analysis))
    spread, ranks, steps = st.columns(3, gap="medium")
    with spread:
        _show_spread(runs[runs["instance"] == _INSTANCES[0]])
    with ranks:
        _show_ranks(runs, analysis)
    with steps:
        _show_holm(analysis, alpha)


def _show_spread(runs: pd.DataFrame) -> None:
    st.markdown(f"**1. A dot for each seed**, on the instance {_INSTANCES[0]}")
    chart(seed_chart(runs, Axes(), 300), "seeds")
    aside(Axes().hint)


def _show_ranks(runs: pd.DataFrame, analysis: Analysis) -> None:
    ranks = summary.instance_ranks(runs).to_numpy()
    rows: list[list[object]] = [
        [name, *(f"{rank:g}" for rank in row)] for name, row in zip(_INSTANCES, ranks, strict=False)
    ]
    rows.append(["Mean rank R", *(f"{rank:.2f}" for rank in analysis.ranks.values())])
    title = "Friedman's ranks, by vehicles and then distance"
    table_with_exports(Table(f"2. {title}", ["Instance", *BEST_FIRST], rows, latex_caption=title))
    assert analysis.friedman is not None
    formula = rf"\chi^2 = \tfrac{{12 \cdot {len(ranks)}}}{{4 \cdot 5}} \textstyle\sum (R - 2.5)^2"
    st.latex(rf"\text{{Friedman's }}{formula} = {analysis.friedman.statistic:.2f}")
    explained(" ".join(verdict_lines(analysis, ["friedman"], "instance")))


def _show_holm(analysis: Analysis, alpha: float) -> None:
    steps: list[list[object]] = [
        [
            step.algorithm,
            PValue(step.p),
            f"{alpha:g} / {len(analysis.holm) - done} = {step.threshold:.4f}",
            "significant" if step.significant else "may be luck",
        ]
        for done, step in enumerate(analysis.holm)
    ]
    note = (
        "p is the chance of such a difference by luck. The smallest p must be below the lowest limit. "
        "The test stops at the first p that is above its limit."
    )
    columns = ["Algorithm", "p", "Limit", "Difference"]
    title = f"Holm's steps, against {analysis.control}"
    table_with_exports(Table(f"3. {title}", columns, steps, note, latex_caption=title))
    explained(" ".join(verdict_lines(analysis, ["holm"], "instance")))

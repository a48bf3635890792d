"""Answers "Is it luck?" for a race: it shows the results of many seeds, and tests them. Each seed is one problem."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from edfa.experiments.analysis import statistics
from edfa.experiments.analysis.lead import factor_sentences
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish.printable_table import PValue, Table
from edfa.model.words import counted, full_listing
from edfa.plots.seed_chart import seed_chart
from edfa.ui.server import runs, seeds
from edfa.ui.server.jobs import Job
from edfa.ui.server.seeds import SEEDS, SeedRun, SeedsTask
from edfa.ui.solve.link import Choice
from edfa.ui.solve.state import apply
from edfa.ui.widgets.outputs import aside, chart, explained, notice, table_with_exports


def show_luck(choice: Choice) -> None:
    requests = list({request.title: request for request in choice.requests()}.values())
    if len(requests) < 2:
        notice("All lanes have the same algorithm and settings. Change one of them under Settings.", "info")
        return
    job = seeds.watch(requests)
    is_pending = not job.done.is_set()

    @st.fragment(run_every=1.0)
    def while_it_runs() -> None:
        if job.done.is_set():
            st.rerun()
        _show_progress(job)
        if job.task.runs:
            chart(seed_chart(pd.DataFrame(job.task.runs)), "seeds-so-far")

    if is_pending:
        while_it_runs()
    elif job.error:
        notice(f"A run failed. {job.error}")
    elif job.task.seeds_done < 2:
        notice("These runs take too long to repeat on this shared server. Set a limit under Settings.", "info")
    else:
        _show_answer(job.task.runs, requests[0].instance.name, requests[0].instance.max_vehicles)


def _show_progress(job: Job[SeedsTask]) -> None:
    done, place = job.task.seeds_done, runs.long_queue().place(job)
    waiting = f"The server is busy. These runs are number {place} in the queue."
    st.progress(done / SEEDS, waiting if place else f"Repeating the race: {done} of {SEEDS} seeds are done.")


def analyse_seeds(table: pd.DataFrame) -> Analysis:
    """Rank the lanes for each seed by the race's objective, and test the differences."""
    ranks = table["rank"].tolist()
    # An algorithm that knows no costs is given only instances whose costs grow with the distance alone.
    amounts = [rank[2] for rank in ranks] if table["objective"].nunique() == 1 else table["distance"]
    levels = sorted({rank[:2] for rank in ranks})
    table = table.assign(level=[levels.index(rank[:2]) for rank in ranks], amount=amounts)
    level, amount = (
        table.pivot(index="seed", columns="algorithm", values=name)[table["algorithm"].unique()]
        for name in ("level", "amount")
    )
    return statistics.analyse(level, tiebreak=amount, block="seed")


def _show_answer(done: list[SeedRun], instance_name: str, fleet: int | None) -> None:
    table = pd.DataFrame(done)
    analysis, count = analyse_seeds(table), table["seed"].nunique()
    explained(analysis.answer, style="answer")
    cut_short = f" This shared server had no time for all {SEEDS}." if count < SEEDS else ""
    explained(
        f"The race was run with {counted(count, 'seed')} on {instance_name}.{cut_short} "
        "To test other instances too, press On all 56.",
        *factor_sentences(analysis),
    )
    if fleet and len(over := table[table["vehicles"] > fleet]):
        names = full_listing(over["algorithm"].unique())
        notice(f"Some plans of {names} need more vehicles than the fleet of {fleet} has.", "warning")
    left, right = st.columns([6, 5], gap="large")
    with left:
        chart(
            seed_chart(table), "seeds", lambda seed: apply(lambda old, _: replace(old, seed=seed, asks_for_luck=False))
        )
        aside("The best runs are at the top left. A larger dot is several equal runs. Click a dot to watch its race.")
    with right:
        table_with_exports(_summary(table, analysis))
        explained(*verdict_lines(analysis, ("friedman", "holm"), "seed"))


def _summary(table: pd.DataFrame, analysis: Analysis) -> Table:
    means = table.groupby("algorithm")[["vehicles", "distance"]].mean()
    p_values = {step.algorithm: PValue(step.adjusted_p) for step in analysis.holm}
    rows: list[list[object]] = [
        [name, analysis.wins[name], *means.loc[name], rank, p_values.get(name)]
        for name, rank in sorted(analysis.ranks.items(), key=lambda item: item[1])
    ]
    header = ["Algorithm", "Races won", "Mean vehicles", "Mean distance", "Mean rank", "Holm's p"]
    return Table(
        "All seeds together", header, rows, "A shared first place counts as a win for each.", digits=[0, 0, 2, 1, 2, 0]
    )

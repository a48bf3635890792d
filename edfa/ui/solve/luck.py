"""Answers "Is it luck?" for a race: it shows the results of many seeds, and tests them. Each seed is one problem."""

import math
from dataclasses import replace

import pandas as pd
import streamlit as st

from edfa.algorithms.paper.firefly import Firefly
from edfa.experiments.analysis import statistics
from edfa.experiments.analysis.effort import EQUAL_EFFORT, unequal_successors
from edfa.experiments.analysis.lead import factor_sentences
from edfa.experiments.analysis.statistics.findings import Analysis
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish.printable_table import PValue, Table
from edfa.model.problem.instance import Instance
from edfa.model.words import counted, full_listing
from edfa.plots.seed_chart import TITLES, Axes, seed_chart
from edfa.search.budget import Budget
from edfa.search.run import SEED
from edfa.ui.server import runs, seeds
from edfa.ui.server.jobs import Job
from edfa.ui.server.seeds import SEEDS, SeedsTask
from edfa.ui.solve.link import Choice
from edfa.ui.solve.race_buttons import SAME_LANES
from edfa.ui.solve.state import apply
from edfa.ui.widgets.outputs import aside, chart, explained, notice, table_with_exports


def show_luck(choice: Choice) -> None:
    requests = list({request.title: request for request in choice.requests()}.values())
    if len(requests) < 2:
        notice(SAME_LANES, "info")
        return
    job, instance = seeds.watch(requests), requests[0].instance

    @st.fragment(run_every=1.0)
    def while_it_runs() -> None:
        if job.done.is_set():
            st.rerun()
        _show_progress(job)
        if job.task.runs:
            table = pd.DataFrame(job.task.runs)
            chart(seed_chart(table, _axes(table, instance)), "seeds-so-far")

    if not job.done.is_set():
        while_it_runs()
    elif job.error:
        notice(f"A run failed. {job.error}")
        st.button("Try again", on_click=seeds.forget, args=(job,))
    elif job.task.seeds_done < 2:
        notice("These runs take too long to repeat on this shared server. Set a limit under Settings.", "info")
    else:
        _show_answer(pd.DataFrame(job.task.runs), instance, choice)


def _show_progress(job: Job[SeedsTask]) -> None:
    done, place, left = job.task.seeds_done, runs.long_queue().place(job), job.task.seconds_left
    text = f"Repeating the race: {done} of {SEEDS} seeds are done" + (f", about {left:.0f} s left." if left else ".")
    st.progress(done / SEEDS, f"Waiting to start. These runs are number {place} in the queue." if place else text)


def _axes(table: pd.DataFrame, instance: Instance) -> Axes:
    """Show what the race's objective compares."""
    by_cost = instance.has_costs and set(table["objective"]) == {"cost"}
    along = "cost" if by_cost else "distance"
    if table["unserved"].any():
        return Axes("unserved", along)
    return Axes("vehicles", along, rows_count=not by_cost and "distance" not in set(table["objective"]))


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


def _show_answer(table: pd.DataFrame, instance: Instance, choice: Choice) -> None:
    analysis, axes, count = analyse_seeds(table), _axes(table, instance), table["seed"].nunique()
    explained(analysis.answer, style="answer")
    cut_short = f" This shared server had no time for all {SEEDS}." if count < SEEDS else ""
    further = " To test other instances too, press On all 56." if choice.shows_controls else ""
    explained(
        f"The race was run with {counted(count, 'seed')} on {instance.name}.{cut_short}{further}",
        *factor_sentences(analysis),
    )
    if choice.budget.seconds is None and (effort := unequal_successors(table)):
        with st.container(horizontal=True, vertical_alignment="center"):
            aside(effort.note, is_caveat=True)
            help = "Let every lane try the same number of successors."
            st.button(
                "Give all the same effort",
                icon=":material/balance:",
                help=help,
                on_click=apply,
                args=(_with_equal_effort,),
            )
    if len(over := table[table["vehicles"] > (instance.max_vehicles or math.inf)]):
        names = full_listing(over["algorithm"].unique())
        notice(f"Some plans of {names} need more vehicles than the fleet of {instance.max_vehicles} has.", "warning")
    left, right = st.columns([6, 5], gap="large")
    with left:
        chart(seed_chart(table, axes), "seeds", lambda seed: apply(_with_race_of, seed))
        aside(f"{axes.hint} Click a dot to watch its race.")
    with right:
        table_with_exports(_summary(table, axes, analysis))
        explained(*verdict_lines(analysis, ("friedman", "holm"), "seed"))


def _with_race_of(choice: Choice, seed: int) -> Choice:
    return replace(choice, seed=SEED.validate(seed), asks_for_luck=False)


def _with_equal_effort(choice: Choice, _: object) -> Choice:
    """Turn off every patience, even one that the viewer has set, because that lane would still stop early."""
    lanes = tuple(
        lane.with_setting("patience", 0) if isinstance(lane.algorithm, Firefly) else lane for lane in choice.lanes
    )
    return replace(choice, lanes=lanes, budget=Budget(successors=choice.budget.successors) or EQUAL_EFFORT)


def _summary(table: pd.DataFrame, axes: Axes, analysis: Analysis) -> Table:
    means = table.groupby("algorithm")[[axes.rows, axes.along]].mean()
    p_values = {step.algorithm: PValue(step.adjusted_p) for step in analysis.holm}
    rows: list[list[object]] = [
        [name, analysis.wins[name], *means.loc[name], rank, p_values.get(name)]
        for name, rank in sorted(analysis.ranks.items(), key=lambda item: item[1])
    ]
    header = ["Algorithm", "Wins", TITLES[axes.rows], TITLES[axes.along], "Rank", "Holm's p"]
    note = "The results and the ranks are means. A shared first place counts as a win for each."
    return Table("All seeds together", header, rows, note, digits=[0, 0, 2, 1, 2, 0])

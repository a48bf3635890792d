"""Step 7 shows in slow motion how a firefly of EDFA+ takes legs from another."""

import streamlit as st

from edfa.io import samples
from edfa.lesson.attraction import Attraction, AttractionMoment, Stage, legs_of, slow_attraction
from edfa.model.plan.checker import check
from edfa.model.words import counted, listing
from edfa.plots.lesson import LegChange, changed_legs
from edfa.search.settings import Setting
from edfa.ui.learn.linked import control
from edfa.ui.learn.stepper import show_stages, stepper
from edfa.ui.widgets.outputs import chart, lesson_text, notice

_INSTANCE = "R104.25"
_STAGES = {
    Stage.START: "Start from the firefly's plan",
    Stage.COMPARE: "Find the legs that only another firefly has",
    Stage.EXCHANGE: "Replace a few legs by some of those legs",
    Stage.REINSERT: "Insert any customers who are now on no route",
    Stage.DESCEND: "Repair and shorten the plan, in small steps",
    Stage.JUDGE: "Keep the new plan only if it is better",
}


@st.cache_resource(show_spinner="Preparing the solver. After an installation, this takes up to half a minute.")
def _example(seed: int) -> Attraction:
    return slow_attraction(samples.sample(_INSTANCE), seed)


def show() -> None:
    lesson_text(
        "In the paper's move, a firefly copies nothing from the brighter firefly. In EDFA+, it copies some legs from "
        "another firefly. Even a worse plan may have some good legs. Most tries fail, so this step shows one that "
        "succeeds."
    )
    seed = control(Setting("pair", int, low=1, high=20), 1, "Example", width=200)
    attraction = _example(seed)
    left, right = st.columns([3, 2], gap="large")
    with left:
        moment = attraction.moments[stepper("stage", len(attraction.moments), seed)]
        chart(
            changed_legs(samples.sample(_INSTANCE), moment.routes, _highlighted_legs(attraction, moment)), "attraction"
        )
    with right:
        notice(_explanation(attraction, moment), "info")
        show_stages(_STAGES, moment.stage)


def _highlighted_legs(attraction: Attraction, moment: AttractionMoment) -> dict[LegChange, frozenset[tuple[int, int]]]:
    if moment.stage is Stage.COMPARE:
        return {LegChange.ON_OFFER: moment.gained}
    if moment.stage is Stage.JUDGE:
        gained, offered = legs_of(moment.routes) - legs_of(attraction.mover.routes), legs_of(attraction.leader.routes)
        return {LegChange.TAKEN: gained & offered, LegChange.NEW: gained - offered}
    change = LegChange.TAKEN if moment.stage is Stage.EXCHANGE else LegChange.NEW
    return {LegChange.LOST: moment.lost, change: moment.gained}


def _explanation(attraction: Attraction, moment: AttractionMoment) -> str:
    mover, leader, result, _ = attraction
    before, other = (f"{counted(plan.vehicles, 'vehicle')}, distance {plan.distance:.1f}" for plan in (mover, leader))
    if moment.stage is Stage.START:
        return f"The plan has {before}."
    if moment.stage is Stage.COMPARE:
        return f"The other firefly has {other}. It has {counted(len(moment.gained), 'leg')} that ours does not have."
    if moment.stage is Stage.JUDGE:
        if result is None:
            return "The new plan still breaks a rule, so it is rejected."
        after = f"{counted(result.vehicles, 'vehicle')}, distance {result.distance:.1f}"
        outcome = "accepted" if result < mover else "rejected"
        return f"The new plan has {after}. The old plan has {before}. The new plan is {outcome}."
    report = check(samples.sample(_INSTANCE), moment.routes, unserved=moment.orphans)
    sentences = [f"The plan loses {counted(len(moment.lost), 'leg')} and gains {len(moment.gained)}."]
    if moment.orphans:
        sentences.append(f"These customers are now in a loop without the depot: {listing(moment.orphans)}.")
    sentences.append(f"The distance is now {report.distance:.1f}.")
    if report.feasible:
        sentences.append("No vehicle is late or overloaded.")
    else:
        broken = counted(len(report.violations), "rule")
        sentences.append(f"For now, the plan breaks {broken}. The first is: {report.violations[0]}")
    return " ".join(sentences)

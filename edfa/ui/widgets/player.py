"""Starts runs for a page, and shows their place in the queue, their live progress and their replay."""

import time
from collections.abc import Callable

import streamlit as st

from edfa._kernels.clock import clock, compiling_message
from edfa.player.glossary import GLOSSARY
from edfa.player.standalone import MOST_LANES
from edfa.ui.server import runs
from edfa.ui.server.jobs import Job, QueueFullError
from edfa.ui.server.runs import Outcome, Request, RunTask
from edfa.ui.widgets import browser
from edfa.ui.widgets.outputs import notice

_PATIENCE_SECONDS = 0.6  # most runs end sooner, and need no progress display
_QUICK_PATIENCE_SECONDS = 3  # when a class starts at once, drawing each one's place in the queue slows that queue
_UNDER_WAY_SECONDS = 3  # after this long, a run has a plan that is worth keeping

State = Job[RunTask] | Outcome | None  # None while the queue is full


def watch_runs(
    requests: list[Request],
    key: str,
    view: str | None = "flight",
    linked: bool = False,
    meanwhile: Callable[[], None] | None = None,
) -> list[Outcome] | None:
    """Play one run or a race: live while the runs go on, then as a replay. Return the outcomes once all have ended.

    With `linked`, the player keeps its view and its place in the page's address. `meanwhile` draws in the
    player's place while the runs have begun and there is nothing to play yet. With no `view`, there is no player.
    """
    requests = [request.capped() for request in requests]
    began = time.monotonic()
    for request, state in zip(requests, _states(requests, key), strict=True):
        _wait_briefly(request, state, began)
    states = _states(requests, key)
    pending = not all(map(_has_ended, states))
    interval = 0.5 if any(isinstance(state, Job) and state.started for state in states) else 1.0

    @st.fragment(run_every=interval if pending else None)
    def panel() -> None:
        now = _states(requests, key) if pending else states
        if pending and all(map(_has_ended, now)):
            st.rerun()
        replays = list(filter(None, map(_replay_of, requests, now))) if view else []
        if len(replays) == len(now):
            data = {"name": key, "runs": replays, "options": {"view": view, "linked": linked, "glossary": GLOSSARY}}
            browser.mount("player", f"player-{key}", data, style="player")
        if unfinished := [lane for lane, state in enumerate(now) if not isinstance(state, Outcome)]:
            _show_progress(requests, now, unfinished[0], key)
        has_begun = any(isinstance(job, Job) and job.started and not job.error for job in now)
        if meanwhile and has_begun and len(replays) < len(now):
            meanwhile()

    panel()
    outcomes = [state for state in states if isinstance(state, Outcome)]
    return outcomes if len(outcomes) == len(states) else None


def _wait_briefly(request: Request, state: State, began: float) -> None:
    if isinstance(state, Job):
        in_quick_queue = request.is_quick and not clock.halted_for()
        patience = _QUICK_PATIENCE_SECONDS if in_quick_queue else _PATIENCE_SECONDS
        state.done.wait(began + patience - time.monotonic())


def _states(requests: list[Request], key: str) -> list[State]:
    states: list[State] = []
    for index, request in enumerate(requests):
        # The session holds on to its outcome, which a busy server may drop from its cache.
        slot = f"{key}.{index}"
        kept_for, kept = st.session_state.get(f"outcome.{slot}", (None, None))
        try:
            state = kept if kept_for == request and kept else runs.watch(request, slot)
        except QueueFullError:
            state = None
        st.session_state[f"outcome.{slot}"] = (request, state if isinstance(state, Outcome) else None)
        states.append(state)
    stop_watching(key, len(requests))
    return states


def stop_watching(key: str, first_lane: int = 0) -> None:
    """End the runs of the lanes that the page no longer shows, unless others watch them too."""
    for index in range(first_lane, MOST_LANES):
        if st.session_state.pop(f"outcome.{key}.{index}", None):
            runs.release(f"{key}.{index}")


def run_again(requests: list[Request], key: str) -> None:
    for index, request in enumerate(requests):
        st.session_state.pop(f"outcome.{key}.{index}", None)
        runs.restart(request.capped())


def _has_ended(state: State) -> bool:
    return isinstance(state, Outcome) or (state is not None and state.error is not None)


def _replay_of(request: Request, state: State) -> dict[str, str] | None:
    if isinstance(state, Outcome):
        return {"id": state.run_id, "replay": state.replay}
    # A quick run is still going only on a busy server, where a live picture would cost as much as the run.
    if state and state.task.solver.history and not state.error and not request.is_quick:
        return {"id": state.task.run_id, "replay": state.task.live_replay()}
    return None


def _waits_for_the_compiler(task: RunTask) -> bool:
    """Return whether the run waits for the compiler and has no plan worth keeping yet. Stop is then not offered."""
    history = task.solver.history
    return clock.halted_for() > 0.5 and (not history or history[-1].seconds < _UNDER_WAY_SECONDS)


def _show_progress(requests: list[Request], states: list[State], lane: int, key: str) -> None:
    """Show the progress of one lane. Its Stop button stops all lanes."""
    request, job = requests[lane], states[lane]
    assert not isinstance(job, Outcome)
    if job is None:
        st.warning("The server is busy and its queue is full. This page will try again by itself.")
    elif job.error:
        notice(f"The run of {job.task.solver.name} failed. {job.error}")
        if st.button("Try again", key=f"retry.{key}", on_click=run_again, args=(requests, key)):
            st.rerun()
    elif place := request.queue.place(job):
        st.info(f"Waiting to start. This run is number {place} in the queue.", icon=":material/hourglass:")
    elif _waits_for_the_compiler(job.task):
        st.info(compiling_message(request.instance), icon="spinner")
    elif not job.task.solver.history:
        st.info("Building the first plans…", icon="spinner")
    else:
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button("Stop and keep the best plan", icon=":material/stop:", type="primary", key=f"stop.{key}"):
                for running, state in zip(requests, states, strict=True):
                    if isinstance(state, Job) and not state.error:
                        runs.stop(running, state)
                st.rerun()
            solver = job.task.solver
            text = f"{solver.name} has run for {solver.history[-1].seconds:.0f} s"
            if waiting := sum(isinstance(state, Job) and not state.started for state in states):
                text += f". The race plays once all lanes have started. Still waiting: {waiting}."
            if clock.halted_for() > 1:
                text = compiling_message(request.instance)
            st.progress(solver.progress, text)

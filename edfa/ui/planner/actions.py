"""Applies the actions that the board sends, such as moving a stop. They come from a browser, so all are checked."""

import re
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from edfa.model.errors import InputError
from edfa.planning import edits, progress
from edfa.planning.day import Day, PlanError
from edfa.planning.late_orders import add_order
from edfa.planning.solving import Search, improve
from edfa.planning.store import Saved
from edfa.ui.planner import searching, storage
from edfa.ui.reading.services import Services
from edfa.ui.widgets.errors import error_text

_LONGEST_TEXT = 1000


@dataclass
class TabState:
    """The state of the board in one browser tab: the last action, and any error from it."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    last_action: str = ""  # the id of the last action that was handled
    error: tuple[int, str] = (-1, "")  # the day's revision when that action was refused, and the reason
    offers_for: int | None = None  # the key of the stop whose best places are shown
    added: int | None = None  # the key of the order that the last action added


def apply_new_actions(saved: Saved, waiting: list[dict[str, Any]], tab: TabState) -> None:
    with tab.lock:  # Streamlit begins the next run while this one may still wait for a router
        ids = [str(action.get("id")) for action in waiting]
        for action in waiting[ids.index(tab.last_action) + 1 if tab.last_action in ids else 0 :]:
            try:
                if action.get("day") == saved.id:
                    _apply(saved, action, tab)
            except InputError as error:
                tab.error = (saved.revision, error_text(error))
            tab.last_action = str(action.get("id"))


def _apply(saved: Saved, action: dict[str, Any], tab: TabState) -> None:
    name = action.get("name")
    tab.added, tab.error = None, (-1, "")
    if name == "offers":
        tab.offers_for = _key(action)
    elif name == "improve":
        searching.start_change(saved, "Improving the plan", improve)
    elif name == "afresh":
        searching.start_change(saved, "Planning from scratch", lambda day, search: improve(day, search, afresh=True))
    elif name == "takeOut":
        _take_out(saved, _text(action.get("vehicle")), _time(action))
    elif name == "order":
        tab.offers_for = tab.added = _add_order(saved, action)
    else:
        storage.days().change(saved.id, _edit(str(name), action))
        tab.offers_for = None


def _edit(name: str, action: dict[str, Any]) -> Callable[[Day], Day]:
    vehicle, is_on = _text(action.get("vehicle")), action.get("on") is True
    edits_by_name: dict[str, Callable[[Day], Day]] = {
        "move": lambda day: edits.move(
            day, _key(action), vehicle, None if action.get("after") is None else _key(action, "after")
        ),
        "unassign": lambda day: edits.unassign(day, _key(action)),
        "pin": lambda day: edits.pin(day, _key(action), is_on),
        "cancel": lambda day: edits.cancel(day, _key(action)),
        "restore": lambda day: edits.restore(day, _key(action)),
        "lock": lambda day: edits.lock(day, vehicle, is_on),
        "putBack": lambda day: progress.put_back(day, vehicle),
        "clock": lambda day: progress.set_clock(day, _time(action)),
        "usual": lambda day: day.after(
            "Restore the normal windows and driving times", wider_by=0.0, slower_by=0.0, reasons={}
        ),
    }
    if name not in edits_by_name:
        raise PlanError("The server does not know this action. Please reload the page.")
    return edits_by_name[name]


def _take_out(saved: Saved, vehicle: str, at: float | None) -> None:
    def edit(day: Day, search: Search) -> Day:
        without = progress.take_out(day, vehicle, at)
        return improve(without, search).after(without.step)

    searching.start_change(saved, "Finding other vehicles for the stops", edit)


def _add_order(saved: Saved, action: dict[str, Any]) -> int:
    cells, keys = action["cells"] if isinstance(action.get("cells"), dict) else {}, []
    typed = {int(column): _text(text) for column, text in cells.items() if re.fullmatch("[0-9]{1,3}", column)}

    def edit(day: Day) -> Day:
        day, key = add_order(day, typed, _text(action.get("position")), Services().for_an_order)
        keys.append(key)
        return day

    storage.days().change(saved.id, edit)
    return keys[-1]


def _key(action: dict[str, Any], name: str = "key") -> int:
    return action[name] if type(action.get(name)) is int else -1


def _text(value: object) -> str:
    return value[:_LONGEST_TEXT].encode(errors="replace").decode() if isinstance(value, str) else ""


def _time(action: dict[str, Any]) -> float | None:
    time = action.get("time")
    return float(time) if isinstance(time, int | float) and abs(time) < 1e9 else None

"""What the board asks for. It comes from a browser, so nothing about it is taken on trust."""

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
from edfa.ui.planner import keeping, searching
from edfa.ui.reading.services import Services

_LONGEST_TEXT = 1000


@dataclass
class Attention:
    """What one tab's board is at."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    heard: str = ""  # the id of the last deed
    fault: tuple[int, str] = (-1, "")  # why it was refused, with the day's revision then
    offers_for: int | None = None  # a stop's key
    added: int | None = None  # the key of the order that the last deed added


def do_those_unheard(saved: Saved, waiting: list[dict[str, Any]], attention: Attention) -> None:
    with attention.lock:  # Streamlit begins the next run while this one may still wait for a router
        ids = [str(deed.get("id")) for deed in waiting]
        for deed in waiting[ids.index(attention.heard) + 1 if attention.heard in ids else 0 :]:
            try:
                if deed.get("day") == saved.id:
                    _do(saved, deed, attention)
            except InputError as error:
                attention.fault = (saved.revision, keeping.told(error))
            attention.heard = str(deed.get("id"))


def _do(saved: Saved, deed: dict[str, Any], attention: Attention) -> None:
    name = deed.get("name")
    attention.added, attention.fault = None, (-1, "")
    if name == "offers":
        attention.offers_for = _key(deed)
    elif name == "improve":
        searching.start_change(saved, "Improving the plan", improve)
    elif name == "afresh":
        searching.start_change(saved, "Planning afresh", lambda day, search: improve(day, search, afresh=True))
    elif name == "takeOut":
        _take_out(saved, _text(deed.get("vehicle")), _time(deed))
    elif name == "order":
        attention.offers_for = attention.added = _order(saved, deed)
    else:
        keeping.days().change(saved.id, _edit(str(name), deed))
        attention.offers_for = None


def _edit(name: str, deed: dict[str, Any]) -> Callable[[Day], Day]:
    vehicle, is_on = _text(deed.get("vehicle")), deed.get("on") is True
    ways: dict[str, Callable[[Day], Day]] = {
        "move": lambda day: edits.move(
            day, _key(deed), vehicle, None if deed.get("after") is None else _key(deed, "after")
        ),
        "unassign": lambda day: edits.unassign(day, _key(deed)),
        "pin": lambda day: edits.pin(day, _key(deed), is_on),
        "cancel": lambda day: edits.cancel(day, _key(deed)),
        "restore": lambda day: edits.restore(day, _key(deed)),
        "lock": lambda day: edits.lock(day, vehicle, is_on),
        "putBack": lambda day: progress.put_back(day, vehicle),
        "clock": lambda day: progress.set_clock(day, _time(deed)),
        "usual": lambda day: day.after("Drop what was supposed", wider_by=0.0, slower_by=0.0, reasons={}),
    }
    if name not in ways:
        raise PlanError("The page asked for something that is not known. Please reload it.")
    return ways[name]


def _take_out(saved: Saved, vehicle: str, at: float | None) -> None:
    def edit(day: Day, search: Search) -> Day:
        without = progress.take_out(day, vehicle, at)
        return improve(without, search).after(without.step)

    searching.start_change(saved, "Finding places for its stops", edit)


def _order(saved: Saved, deed: dict[str, Any]) -> int:
    cells, keys = deed["cells"] if isinstance(deed.get("cells"), dict) else {}, []
    typed = {int(column): _text(text) for column, text in cells.items() if re.fullmatch("[0-9]{1,3}", column)}

    def edit(day: Day) -> Day:
        day, key = add_order(day, typed, _text(deed.get("position")), Services().for_an_order)
        keys.append(key)
        return day

    keeping.days().change(saved.id, edit)
    return keys[-1]


def _key(deed: dict[str, Any], name: str = "key") -> int:
    return deed[name] if type(deed.get(name)) is int else -1


def _text(value: object) -> str:
    return value[:_LONGEST_TEXT].encode(errors="replace").decode() if isinstance(value, str) else ""


def _time(deed: dict[str, Any]) -> float | None:
    time = deed.get("time")
    return float(time) if isinstance(time, int | float) and abs(time) < 1e9 else None

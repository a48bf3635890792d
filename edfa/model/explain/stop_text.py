"""A stop's loads, windows and needs in words, for maps and sheets."""

from collections.abc import Callable, Sequence

from edfa.model.problem.instance import Instance
from edfa.model.problem.units import NO_LIMIT
from edfa.model.words import listing


def load_text(instance: Instance, amounts: Sequence[float]) -> str:
    """Return words such as "120 kg, 2 m³"."""
    names = instance.rules.load_names
    return ", ".join(f"{round(amount, 9):.10g} {name}".strip() for amount, name in zip(amounts, names, strict=True))


def windows_text(instance: Instance, stop: int, show: Callable[[float], str] | None = None) -> str:
    show, windows = show or instance.units.time_text, instance.windows[stop]
    if len(windows) == 1 and _has_no_opening(instance, stop):
        return f"until {show(windows[0][1])}" if windows[0][1] < NO_LIMIT else "any time"
    return ", ".join(
        f"{show(opens)} to {show(closes)}" if closes < NO_LIMIT else f"from {show(opens)}" for opens, closes in windows
    )


def _has_no_opening(instance: Instance, stop: int) -> bool:
    """Return whether a customer's row gives no opening time, so that the instance has the depot's in its place."""
    table = instance.origin.table
    if table is None or not 0 < stop <= instance.customers or instance.ids[stop] not in table.rows:
        return False
    cells = dict(zip(table.header, table.rows[instance.ids[stop]][1], strict=True))
    return not any(cells.get(title) for field, title in table.columns.items() if field.startswith(("opens", "window")))


def stop_lines(instance: Instance, stop: int, show: Callable[[float], str] | None = None) -> list[str]:
    """Return the lines of a stop's tooltip. The first line is its heading."""
    if not 0 < stop <= instance.customers:
        title = f"Depot {instance.label(stop)}" if len(instance.depots) > 1 else "Depot"
        return [title, f"open {windows_text(instance, stop)}"]
    lines = [f"Stop {instance.label(stop)}", f"demand {load_text(instance, instance.deliveries[stop])}"]
    if any(pickups := instance.pickups[stop]):
        lines.append(f"pickup {load_text(instance, pickups)}")
    lines.append(f"window {windows_text(instance, stop, show)}")
    needs = instance.rules.needs[stop]
    if needs.skills:
        lines.append(f"needs {listing(needs.skills)}")
    if needs.vehicles:
        lines.append(f"only for {listing((instance.vehicle(number).title for number in needs.vehicles), 4)}")
    if needs.priority is not None:
        lines.append(f"priority {instance.rules.priorities[needs.priority]}")
    if needs.prize is not None:
        lines.append(f"prize {needs.prize:.10g}")
    if doubt := instance.origin.doubts.get(instance.ids[stop]):
        lines.append(doubt)
    return lines

"""Writes the cards of the view What if. Each card shows the figures of one variant of the day."""

from html import escape

from edfa.model.explain.unserved_text import unserved_text
from edfa.model.problem.units import Units
from edfa.model.words import counted
from edfa.planning.situation import Figures
from edfa.planning.what_if import ScenarioResult


def card_html(title: str, tried: ScenarioResult, baseline: Figures, units: Units) -> str:
    """Return the HTML for one day, with the changes from the `baseline` figures.

    If the day serves fewer stops, the card hides the other changes, because the savings come from unserved stops.
    """
    figures, lost = tried.figures, baseline.served - tried.figures.served

    def row(name: str, text: str, change: float, digits: int) -> str:
        change = 0 if lost > 0 else round(change, digits)
        look = "better" if change < 0 else "worse" if not lost else ""
        mark = f"<small class='{look}'>{change:+,.{digits}f}</small>" if change else ""
        return f"<dt>{name}</dt><dd>{escape(text)} {mark}</dd>"

    head = f"{unserved_text(figures.served, figures.stops)}."
    if lost:
        head += f" This plan serves {counted(abs(lost), 'fewer stop' if lost > 0 else 'more stop')} than your plan."
    look = "worse" if lost > 0 else "better" if lost else ""
    time, hour = ("Hours", 60) if units.clock else ("Time", 1)
    rows = [
        row("Vehicles", f"{figures.vehicles:,}", figures.vehicles - baseline.vehicles, 0),
        row(time, f"{figures.duration / hour:,.1f}", (figures.duration - baseline.duration) / hour, 1),
        row("Distance", f"{figures.distance:,.1f} {units.distance}", figures.distance - baseline.distance, 1),
    ]
    if figures.cost is not None and baseline.cost is not None:
        rows.append(row("Cost", f"{figures.cost:,.2f}", figures.cost - baseline.cost, 2))
    broken = [f"This plan breaks {counted(figures.broken_rules, 'rule')}."] if figures.broken_rules else []
    as_printed = tried.as_printed and f"<p class='as-printed'>{escape(tried.as_printed)}</p><p>With a new plan:</p>"
    return (
        f"<div class='edfa-what-if'><b>{escape(title)}</b>{as_printed}<p class='head {look}'>{head}</p>"
        f"<dl>{''.join(rows)}</dl>{escape(' '.join(tried.remarks + broken))}</div>"
    )

"""Writes the drivers' sheets as HTML that needs no network. It prints a page for each driver, and suits a phone too."""

import re
from collections.abc import Iterator
from html import escape
from pathlib import Path

from edfa.io.text.headers import ADDRESS, NOTES, PHONE, holds
from edfa.io.write.handout import Figure, Handout, Line
from edfa.model.explain.paths import COPYRIGHT_PAGE, credit_of
from edfa.model.plan.trip import Trip
from edfa.search.result import SearchResult

_NAVIGATION = "https://www.google.com/maps/dir/?api=1&amp;destination={:.6f},{:.6f}"  # opens on any phone
_LINES_A_PAGE = 24  # This many stops fit on a page in the usual font, with room for a few long notes.
_SMALLEST_FONT_SCALE = 0.65
_FEWEST_DIGITS = 6  # A phone number has at least these, without its country's code and its leading 0.
# A table does not say its country. Germany allows numbers of any length, so every national number is possible there.
_PHONE_REGION = "DE"


def route_sheets(result: SearchResult) -> str:
    return sheets_html(Handout.of(result))


def sheets_html(handout: Handout, vehicle: str | None = None) -> str:
    """Return the sheets of all drivers and the office, or only the sheet of one `vehicle`."""
    trips = handout.trips_for(vehicle)
    body = "".join(_page(handout, trip) for trip in trips)
    if len(trips) > 1:
        links = (f"<a href='#v{trip.number}'>{escape(handout.heading(trip))}</a>" for trip in trips)
        body = f"<nav>{''.join(links)}</nav>{body}"
    if vehicle is None:
        body += _office_page(handout)
    title = handout.heading(trips[0]) if len(trips) == 1 else "Route sheets"
    style = Path(__file__).with_suffix(".css").read_text(encoding="utf-8")
    return (
        "<!doctype html><html lang='en'><meta charset='utf-8'>"
        "<meta name='viewport' content='width=device-width, initial-scale=1'>"
        f"<title>{escape(f'{title} {handout.date}'.strip())}</title><style>{style}</style>{body}</html>"
    )


def _page(handout: Handout, trip: Trip) -> str:
    lines = handout.lines(trip)
    headings = handout.headings(lines)
    heads = "".join(f"<th>{escape(heading)}</th>" for heading in ("", "Stop", *headings.values(), "Done"))
    size = min(max(_LINES_A_PAGE / len(lines), _SMALLEST_FONT_SCALE), 1)  # in print, so that a long route fits its page
    return (
        f"<section id='v{trip.number}' style='--size: {size:.2f}'>{_header(handout, handout.heading(trip))}"
        f"<p>{escape(' · '.join(handout.facts(trip)))}</p>{_boxes(handout.alerts(trip))}"
        f"<table class='route'><thead><tr>{heads}</tr></thead>{''.join(_row(one, headings) for one in lines)}</table>"
        f"{_credit(handout)}</section>"
    )


def _credit(handout: Handout) -> str:
    credit = escape(credit_of(handout.instance))
    return credit and f"<p class='credit'><a href='{COPYRIGHT_PAGE}' rel='noreferrer'>{credit}</a></p>"


def _header(handout: Handout, heading: str) -> str:
    day = " · ".join(filter(None, [handout.day_text, handout.instance.name]))
    return f"<header><h1>{escape(heading)}</h1><p>{escape(day)}</p></header>"


def _boxes(texts: list[str]) -> str:
    return "".join(f"<p class='warning'>{escape(text)}</p>" for text in texts)


def _row(line: Line, headings: dict[Figure, str]) -> str:
    details = " ".join(_detail(title, text) for title, text in line.details.items())
    numbers = [number for title, text in line.details.items() if holds(PHONE, title) for number in phone_numbers(text)]
    links = [f"<a href='tel:{number}'>Call {number}</a>" for number in numbers]
    if line.position:
        links.insert(0, f"<a href='{_NAVIGATION.format(*line.position)}' rel='noreferrer'>Navigate</a>")
        if not any(holds(ADDRESS, title) for title in line.details):
            details += " <span>{:.5f}, {:.5f}</span>".format(*line.position)
    figures = "".join(
        f"<td class='{figure.name.lower()}' data-title='{escape(heading)}'>{escape(line.figures.get(figure, ''))}</td>"
        for figure, heading in headings.items()
    )
    box = "<input type='checkbox' aria-label='Done'>" if line.number else ""
    return (
        f"<tbody class='{'stop' if line.number else 'pause'}'><tr><td class='number'>{line.number or ''}</td>"
        f"<td class='place'>{escape(line.place)}</td>{figures}<td class='done'>{box}</td></tr>"
        f"<tr><td></td><td colspan='{len(headings) + 2}'><div class='links'>{''.join(links)}</div>"
        f"<div class='details'>{details}</div></td></tr></tbody>"
    )


def _detail(title: str, text: str) -> str:
    if holds(ADDRESS, title):
        return f"<span>{escape(text)}</span>"
    look = " class='note'" if holds(NOTES, title) else ""
    return f"<span{look}><i>{escape(title)}</i> {escape(text)}</span>"


def phone_numbers(cell: str) -> list[str]:
    """Return the phone numbers in a cell as they are dialled, without any extension."""
    numbers, unread = [], ""
    # A slash may stand between two numbers, or after an area code. So a part that holds no number joins the next part.
    for part in re.split(r"(?<=[/,;\n])", cell[:200].replace(" - ", "/"), maxsplit=10):
        found = list(_dialled_numbers(unread + part))
        numbers += found
        unread = "" if found else unread + part
    return numbers


def _dialled_numbers(text: str) -> Iterator[str]:
    import phonenumbers  # It is slow to import.

    for match in phonenumbers.PhoneNumberMatcher(text, _PHONE_REGION, phonenumbers.Leniency.POSSIBLE):
        number, typed = match.number, phonenumbers.normalize_digits_only(match.raw_string)
        national = phonenumbers.national_significant_number(number)
        prefix = "+" if "+" in match.raw_string else "00" if typed.startswith("00") else ""
        if len(national) >= _FEWEST_DIGITS:
            yield f"{prefix}{number.country_code}{national}" if prefix else typed.removesuffix(number.extension or "")


def _office_page(handout: Handout) -> str:
    labels = {name: handout.instance.label(stop) for stop, name in enumerate(handout.instance.ids)}
    body = _boxes(handout.broken_rules_for(None) + handout.warnings)
    if handout.unserved:
        rows = (
            f"<tr><td><b>{escape(labels.get(stop, stop))}</b></td><td>{escape(reason)}</td></tr>"
            for stop, reason in handout.unserved.items()
        )
        body += f"<h2>Not served</h2><table>{''.join(rows)}</table>"
    return body and f"<section>{_header(handout, 'For the office')}{body}</section>"

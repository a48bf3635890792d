"""Draws messages, tables, charts and download buttons."""

from collections.abc import Callable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, Literal

import streamlit as st

from edfa.player.glossary import mark_terms
from edfa.plots.style import Spec, figure_json
from edfa.ui.widgets import browser
from edfa.ui.widgets.text import file_stem

if TYPE_CHECKING:
    from edfa.experiments.publish.printable_table import Table
    from edfa.plots.pictures import Picture

_MOST_LISTED = 200
_MIME = {
    "csv": "text/csv",
    "html": "text/html",
    "geojson": "application/geo+json",
    "zip": "application/zip",
    "gpx": "application/gpx+xml",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def notice(message: object, kind: Literal["error", "warning", "info"] = "error", key: str = "") -> None:
    """Draw a coloured box whose message may hold users' text. In a fragment that reruns, give the box a `key`."""
    with st.container(key=f"notice-{kind}-{key or _next_notice()}"):
        st.text(str(message))


def explained(*paragraphs: str, style: Literal["", "answer", "aside"] = "") -> None:
    """Draw paragraphs in which the first use of each term explains itself. They may hold users' text."""
    marked = mark_terms("\n".join(escape(" ".join(text.split()), quote=False) for text in paragraphs))
    if marked:
        st.html("".join(f"<p class='edfa-explained {style}'>{line}</p>" for line in marked.split("\n")))


def aside(text: str, is_caveat: bool = False) -> None:
    """Draw small text, which may hold users' text. A caveat gets a coloured edge."""
    st.html(f"<p class='edfa-explained aside{' caveat' if is_caveat else ''}'>{escape(text)}</p>")


def lesson_text(markdown: str) -> None:
    """Draw Markdown whose terms explain themselves. It must hold no user's text."""
    st.markdown(f"<div class='edfa-explained'>\n\n{mark_terms(markdown)}\n\n</div>", unsafe_allow_html=True)


def warnings(texts: Sequence[str]) -> None:
    """Draw all the warnings in one box."""
    if texts:
        notice("\n".join(f"• {text}" for text in texts) if len(texts) > 1 else texts[0], "warning")


def listed_notice(heading: str, lines: Sequence[str], kind: Literal["error", "warning"] = "error") -> None:
    """Draw a notice with a list, which scrolls if it is long."""
    with st.container(height=220 if len(lines) > 4 else "content", border=False):
        notice(headed_list(heading, lines), kind)


def headed_list(heading: str, lines: Sequence[str]) -> str:
    more = ["And more."] if len(lines) > _MOST_LISTED else []
    return "\n".join([heading, *lines[:_MOST_LISTED], *more])


def _next_notice() -> int:
    st.session_state["notices"] = st.session_state.get("notices", 0) + 1
    return st.session_state["notices"]


def in_columns(items: Sequence[Any], count: int, **options: Any) -> Iterator[tuple[Any, Any]]:
    """Yield each item with its column in a grid that has `count` columns."""
    for first in range(0, len(items), count):
        yield from zip(items[first : first + count], st.columns(count, **options), strict=False)


def table_with_exports(table: "Table") -> None:
    stem = file_stem(table.title.lower())
    with st.container(gap="xxsmall"):
        st.html(table.html())
        with st.container(horizontal=True):
            download("CSV", f"{stem}.csv", table.csv, type="tertiary", key=f"csv.{table.title}")
            download("LaTeX", f"{stem}.tex", table.latex, type="tertiary", key=f"latex.{table.title}")


def download(
    label: str, file_name: str, make: Callable[[], str | bytes], help: str | None = None, **options: Any
) -> None:
    """Draw a button that makes its file only when clicked. It reruns nothing unless it has an `on_click`."""
    mime = _MIME.get(file_name.rpartition(".")[2], "text/plain")
    encoding = "utf-8-sig" if mime == "text/csv" else "utf-8"  # without the mark, Excel garbles accents

    def content() -> bytes:
        made = make()
        return made if isinstance(made, bytes) else made.encode(encoding, errors="backslashreplace")

    options.setdefault("key", f"download.{label}.{file_name}")
    options.setdefault("on_click", "ignore")
    st.download_button(label, content, file_name, mime, help=help, icon=":material/download:", **options)


def chart(figure: Spec, key: str, on_click: Callable[[int], None] | None = None) -> None:
    """Draw a figure. `key` also names its SVG file. `on_click` gets the `customdata` of the point that was clicked."""
    browser.figure(figure_json(figure), key, on_click)


def captioned(picture: "Picture", on_click: Callable[[int], None] | None = None) -> None:
    """Draw a figure for an article, with its caption and a button that saves it."""
    with st.container(gap="xxsmall"):
        browser.figure(figure_json(picture.figure), picture.name, on_click, has_button=True)
        st.html(f"<small class='edfa-caption'>{escape(picture.caption)}</small>")

"""Messages, tables, charts and downloads."""

import json
from collections.abc import Callable, Sequence
from html import escape
from typing import TYPE_CHECKING, Any, Literal

import streamlit as st

from edfa.plots.style import Spec
from edfa.ui.widgets import browser
from edfa.ui.widgets.text import file_stem

if TYPE_CHECKING:
    from edfa.experiments.tables import Table

_MOST_LISTED = 200
_MIME = {"csv": "text/csv", "html": "text/html", "geojson": "application/geo+json"}


def notice(message: object, kind: Literal["error", "warning", "info"] = "error") -> None:
    """A coloured box whose message may hold users' text."""
    with st.container(key=f"notice-{kind}-{_next_notice()}"):
        st.text(str(message))


def warnings(texts: Sequence[str]) -> None:
    """All in one box."""
    if texts:
        notice("\n".join(f"• {text}" for text in texts) if len(texts) > 1 else texts[0], "warning")


def headed_list(heading: str, lines: Sequence[str]) -> str:
    more = ["And more."] if len(lines) > _MOST_LISTED else []
    return "\n".join([heading, *lines[:_MOST_LISTED], *more])


def _next_notice() -> int:
    st.session_state["notices"] = st.session_state.get("notices", 0) + 1
    return st.session_state["notices"]


def table_with_exports(table: "Table") -> None:
    stem = file_stem(table.title.lower())
    head = "".join(f"<th>{escape(name)}</th>" for name in table.header)
    body = "".join("<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row) + "</tr>" for row in table.cells())
    with st.container(gap="xxsmall"):
        st.html(
            f"<div class='edfa-table'><b>{escape(table.title)}</b><table><tr>{head}</tr>{body}</table>"
            f"<small>{escape(table.note)}</small></div>"
        )
        with st.container(horizontal=True):
            download("CSV", f"{stem}.csv", table.csv, type="tertiary", key=f"csv.{table.title}")
            download("LaTeX", f"{stem}.tex", table.latex, type="tertiary", key=f"latex.{table.title}")


def download(label: str, file_name: str, make: Callable[[], str], help: str | None = None, **options: Any) -> None:
    """A button that makes its file only when clicked, and reruns nothing."""
    mime = _MIME.get(file_name.rpartition(".")[2], "text/plain")
    encoding = "utf-8-sig" if mime == "text/csv" else "utf-8"  # without the mark, Excel garbles accents

    def content() -> bytes:
        return make().encode(encoding, errors="backslashreplace")

    options.setdefault("key", f"download.{label}.{file_name}")
    st.download_button(
        label, content, file_name, mime, help=help, on_click="ignore", icon=":material/download:", **options
    )


def chart(figure: Spec, key: str, on_click: Callable[[int], None] | None = None) -> None:
    """`on_click` is given the `customdata` of the point that was clicked."""
    browser.figure(json.dumps(figure, default=lambda array: array.tolist(), allow_nan=False), key, on_click)

"""The components that run in the browser: the player, still figures, and the page's address."""

import gzip
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import plotly
import streamlit as st

from edfa.plots.scripts import PLAYER_CSS, bundle
from edfa.ui.server.streamlit_internals import serve_folder

_ASSETS = Path(__file__).parent.parent / "assets"


def player(runs: list[dict[str, str]], key: str, view: str, linked: bool) -> None:
    data = {"name": key, "runs": runs, "options": {"view": view, "linked": linked}}
    mount("mount", f"player-{key}", data, css=PLAYER_CSS)


def figure(figure_json: str, key: str, on_click: Callable[[int], None] | None = None) -> None:
    def clicked() -> None:
        if on_click and isinstance(value := st.session_state[f"figure-{key}"].get("click"), int):
            on_click(value)

    library = serve_folder("plotlyjs", _plotly_folder().name)  # so that Plotly needs no network
    data = {"figure": figure_json, "clickable": bool(on_click), "library": f"{library}/plotly.js.gz"}
    mount("figure", f"figure-{key}", data, {"on_click_change": clicked} if on_click else {})


def mount(script: str, key: str, data: object, callbacks: dict[str, Any] | None = None, css: str | None = None) -> None:
    """Run one of the scripts in `assets/`."""
    component = st.components.v2.component(f"edfa_{script}", css=css, js=_script(script), isolate_styles=False)
    # As bytes, since Streamlit would import pandas to look for data frames in anything else.
    component(key=key, data=json.dumps(data).encode(), **(callbacks or {}))


@cache
def _script(name: str) -> str:
    return bundle(_ASSETS / f"{name}.js")


@st.cache_resource(show_spinner=False)
def _plotly_folder() -> TemporaryDirectory[str]:
    """Compressed once here, since the server would spend a third of a second on it for every viewer."""
    folder = TemporaryDirectory(prefix="edfa-")
    script = (Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes()
    Path(folder.name, "plotly.js.gz").write_bytes(gzip.compress(script, 1))
    return folder

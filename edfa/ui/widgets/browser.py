"""The component through which the player and still figures are drawn in the browser."""

import gzip
import json
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import plotly
import streamlit as st

from edfa.plots.scripts import PLAYER_CSS, bundle
from edfa.ui.server.streamlit_internals import serve_folder

_JS = bundle(Path(__file__).parent.parent / "assets" / "mount.js")


def preload() -> None:
    """Have the browser fetch Plotly while the server is still solving."""
    _mount("preload", {})


def player(runs: list[dict[str, str]], key: str) -> None:
    _mount(f"player-{key}", {}, name=key, runs=runs)


def figure(figure_json: str, key: str, on_click: Callable[[int], None] | None = None) -> None:
    def clicked() -> None:
        if on_click and isinstance(value := st.session_state[f"figure-{key}"].get("click"), int):
            on_click(value)

    _mount(
        f"figure-{key}", {"on_click_change": clicked} if on_click else {}, figure=figure_json, clickable=bool(on_click)
    )


def _mount(key: str, callbacks: dict[str, Any], **data: object) -> None:
    library = serve_folder("plotlyjs", _plotly_folder().name)  # so that Plotly needs no network
    component = st.components.v2.component("edfa_plots", css=PLAYER_CSS, js=_JS, isolate_styles=False)
    # As bytes, since Streamlit would import pandas to look for data frames in anything else.
    component(key=key, data=json.dumps({"library": f"{library}/plotly.js.gz", **data}).encode(), **callbacks)


@st.cache_resource(show_spinner=False)
def _plotly_folder() -> TemporaryDirectory[str]:
    """Compressed once here, since the server would spend a third of a second on it for every viewer."""
    folder = TemporaryDirectory(prefix="edfa-")
    script = (Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes()
    Path(folder.name, "plotly.js.gz").write_bytes(gzip.compress(script, 1))
    return folder

"""The components that run in the browser: the player, still figures, and the page's address."""

import gzip
import json
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import plotly
import streamlit as st

from edfa.io.write.saving import write_file
from edfa.plots.scripts import PLAYER_CSS, module_sources
from edfa.ui.server import sharing
from edfa.ui.server.streamlit_internals import serve_folder
from edfa.ui.widgets.text import file_stem

_ASSETS = Path(__file__).parent.parent / "assets"
_packing = threading.Lock()


def player(runs: list[dict[str, str]], key: str, view: str, linked: bool) -> None:
    data = {"name": key, "runs": runs, "options": {"view": view, "linked": linked}}
    mount("mount", f"player-{key}", data, css=PLAYER_CSS)


def figure(figure_json: str, key: str, on_click: Callable[[int], None] | None = None, has_button: bool = False) -> None:
    def clicked() -> None:
        if on_click and isinstance(value := st.session_state[f"figure-{key}"].get("click"), int):
            on_click(value)

    library = serve_folder("plotlyjs", _packed_plotly())  # so that Plotly needs no network
    data = {
        "figure": figure_json,
        "clickable": bool(on_click),
        "library": f"{sharing.base_path()}/{library}/plotly.js.gz",
    }
    data |= {"name": file_stem(key), "hasButton": has_button}
    mount("figure", f"figure-{key}", data, {"on_click_change": clicked} if on_click else {})


def mount(script: str, key: str, data: object, callbacks: dict[str, Any] | None = None, css: str | None = None) -> None:
    """Run one of the scripts in `assets/`."""
    component = st.components.v2.component(
        f"edfa_{script.replace('/', '_')}", css=css, js=_script(script), isolate_styles=False
    )
    # As bytes, since Streamlit would import pandas to look for data frames in anything else.
    component(key=key, data=json.dumps(data).encode(), **(callbacks or {}))


@cache
def stylesheet(name: str) -> str:
    return (_ASSETS / f"{name}.css").read_text(encoding="utf-8")


@cache
def _script(name: str) -> str:
    """Return the one module that Streamlit takes for a component. It loads the script and then calls it."""
    return f"""{(_ASSETS / "load-modules.js").read_text(encoding="utf-8")}
const loading = loadModules({json.dumps(module_sources(_ASSETS / f"{name}.js"))});
export default async (component) => (await loading).default(component);
"""


def _packed_plotly() -> str:
    """A folder with Plotly, compressed once: the server would spend a third of a second on that for each viewer."""
    folder = Path(_temporary_folder().name)
    with _packing:
        if not (folder / "plotly.js.gz").exists():  # at first, or after a cleaner of temporary files has been there
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            script = (Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes()
            write_file(folder / "plotly.js.gz", gzip.compress(script, 1))
    return str(folder)


@st.cache_resource(show_spinner=False)
def _temporary_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="edfa-")

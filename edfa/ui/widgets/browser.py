"""Puts the JavaScript components of `assets/` into a page, and serves the Plotly library to them."""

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
from edfa.player.scripts import PLAYER_CSS, module_sources
from edfa.ui.server import sharing
from edfa.ui.server.streamlit_internals import serve_folder
from edfa.ui.widgets.text import file_stem

_ASSETS = Path(__file__).parent.parent / "assets"
_packing = threading.Lock()


def figure(figure_json: str, key: str, on_click: Callable[[int], None] | None = None, has_button: bool = False) -> None:
    def clicked() -> None:
        if on_click and isinstance(value := st.session_state[f"figure-{key}"].get("click"), int):
            on_click(value)

    library = serve_folder("plotlyjs", _packed_plotly())  # so that Plotly needs no network
    data = {"figure": figure_json, "name": file_stem(key), "clickable": bool(on_click), "hasButton": has_button}
    data["library"] = f"{sharing.base_path()}/{library}/plotly.js.gz"
    mount("figure", f"figure-{key}", data, {"on_click_change": clicked} if on_click else {})


def mount(script: str, key: str, data: object, callbacks: dict[str, Any] | None = None, style: str = "") -> None:
    """Run a script in the browser, and give it `data`. `script` and `style` name files in `assets/`, with no ending."""
    name, css = f"edfa_{script.replace('/', '_')}", _stylesheet(style) if style else None
    component = st.components.v2.component(name, css=css, js=_script(script), isolate_styles=False)
    # The data goes as bytes, since Streamlit would import pandas to look for data frames in anything else.
    component(key=key, data=json.dumps(data).encode(), **(callbacks or {}))


@cache
def _stylesheet(name: str) -> str:
    return PLAYER_CSS if name == "player" else (_ASSETS / f"{name}.css").read_text(encoding="utf-8")


@cache
def _script(name: str) -> str:
    """Return the one module that Streamlit takes for a component. It loads the script and then calls it."""
    return f"""{(_ASSETS / "load-modules.js").read_text(encoding="utf-8")}
const loading = loadModules({json.dumps(module_sources(_ASSETS / f"{name}.js"))});
export default async (component) => (await loading).default(component);
"""


def _packed_plotly() -> str:
    """Return a folder with Plotly, compressed once. Compressing it for each viewer would take a third of a second."""
    folder = Path(_temporary_folder().name)
    with _packing:
        if not (folder / "plotly.js.gz").exists():  # also after a clean-up of temporary files
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            script = (Path(plotly.__file__).parent / "package_data" / "plotly.min.js").read_bytes()
            write_file(folder / "plotly.js.gz", gzip.compress(script, 1))
    return str(folder)


@st.cache_resource(show_spinner=False)
def _temporary_folder() -> TemporaryDirectory[str]:
    return TemporaryDirectory(prefix="edfa-")

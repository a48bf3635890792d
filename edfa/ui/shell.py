"""Draws what surrounds every page (navigation, logo and style), and decides whether the viewer may see the page."""

import threading
from importlib import import_module
from pathlib import Path

import streamlit as st

from edfa.io.bundle import BUNDLE
from edfa.player.scripts import TERMS_CSS
from edfa.ui.server import gate, traces, viewers
from edfa.ui.widgets import address

ASSETS = Path(__file__).parent / "assets"
_STYLE = f"<style>{(ASSETS / 'shell.css').read_text(encoding='utf-8')}{TERMS_CSS}</style>"
_ICONS = {
    "solve": "route",
    "compare": "leaderboard",
    "upload": "upload_file",
    "planner": "local_shipping",
    "learn": "school",
    "classroom": "groups",
}
_script = threading.local()


def main() -> None:
    st.set_page_config(page_icon=str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"))
    current = st.navigation([page(name) for name in _ICONS], position="top")
    st.set_page_config(page_title=f"{current.title} · EDFA")
    st.html(_STYLE)
    with st.container(key="unseen"):
        viewers.identify()
        if traces.remove():
            return
    if not gate.let_in():
        return
    if not viewers.admitted():
        st.warning("This server is full. Please reload the page in a minute.")
        return
    address.enter_page(current.title)
    _script.in_main = True
    try:
        current.run()
    finally:
        _script.in_main = False


def show_page(name: str) -> None:
    """Draw the page. On a server that has just started, a link to a page runs that page's script without app.py."""
    if getattr(_script, "in_main", False):
        import_module(f"edfa.ui.{name}.page").show()
    else:
        main()


def page(name: str) -> st.Page:
    script = BUNDLE / "pages" / f"{name}.py"
    return st.Page(script, title=name.title(), icon=f":material/{_ICONS[name]}:", default=name == "solve")

"""Removes a person's traces from a browser, so that the next person at that computer cannot use them.

A link may carry a secret: the host's key, the class code or a student's token. The server notes the secret, and the
browser then replaces the link with an address that lacks it. Changing `st.query_params` would not do, because
Streamlit then adds a new entry to the history, and Back still leads to the secret.

After *Leave this browser*, the browser erases what EDFA stored there, and every tab starts again as a new viewer.
`assets/traces.js` is the browser's part.
"""

import streamlit as st

from edfa.ui.server import cookies, sharing, viewers
from edfa.ui.widgets import browser

_PRESSED_LEAVE = "traces.pressed-leave"


def leave() -> None:
    """End this viewer's visit, in all of their tabs."""
    viewers.viewer().leave()
    st.session_state[_PRESSED_LEAVE] = True


def remove() -> bool:
    """Give the browser its viewer's cookie, and have it remove any traces.

    Returns True if the browser is about to load the page again. Nothing more should be drawn then.
    """
    viewer = viewers.viewer()
    secrets = [name for name in viewers.LINK_SECRETS if name in st.query_params]
    data = {
        "cookie": cookies.definition(viewers.COOKIE, viewer.token),
        "secrets": secrets,
        "nextCookie": cookies.definition(viewers.COOKIE, cookies.new_token()) if viewer.has_left else None,
        "pressedLeave": _PRESSED_LEAVE in st.session_state,
        "paths": ["/", sharing.base_path() or "/"],
    }
    browser.mount("traces", "traces", data)
    return viewer.has_left or bool(secrets)

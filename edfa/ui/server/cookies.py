"""Reads and writes cookies. Streamlit reads them when a tab connects, and only a script in the page can write them."""

import hashlib
import hmac
import re
import secrets

import streamlit as st

from edfa.ui.server import sharing
from edfa.ui.widgets import browser

A_SCHOOL_YEAR = 300  # days


def read(name: str) -> str:
    value = st.context.cookies.get(name)
    return value if isinstance(value, str) else ""


def new_token() -> str:
    return secrets.token_hex(16)


def token(name: str) -> str:
    """Return the random token in the named cookie, or a new token if the cookie holds none."""
    value = read(name)
    return value if re.fullmatch("[0-9a-f]{32}", value) else new_token()


def definition(name: str, value: str, days: int | None = None) -> str:
    """Return the text that a script assigns to `document.cookie`.

    Without `days`, the cookie lasts until the browser is closed. `value` must have only letters and digits. `name`
    must begin with "edfa_", because *Leave this browser* erases the cookies with such names.
    """
    lifetime = "" if days is None else f"; max-age={days * 24 * 3600}"
    secure = "; Secure" if (st.context.url or "").startswith("https:") else ""
    return f"{name}={value}; path={sharing.base_path() or '/'}; SameSite=Lax{lifetime}{secure}"


def write(name: str, value: str, days: int | None = None) -> None:
    with st.container(key=f"unseen-{name}"):
        browser.mount("cookie", f"cookie.{name}", definition(name, value, days))


def proof(secret: str, subject: str) -> str:
    """Return a cookie's value which proves that its browser knew the secret, even after the server has restarted."""
    return hmac.new(secret.encode(), subject.encode(), hashlib.sha256).hexdigest()


def same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), wanted.encode())

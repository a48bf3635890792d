"""Cookies. Streamlit reads them when a tab connects, and only a script in the page can write them."""

import hashlib
import hmac
import json
import re
import secrets

import streamlit as st

from edfa.ui.server import sharing

A_SCHOOL_YEAR = 300  # days

_WRITE = """
export default ({ data }) => {
  document.cookie = JSON.parse(new TextDecoder().decode(data));
};
"""


def read(name: str) -> str:
    value = st.context.cookies.get(name)
    return value if isinstance(value, str) else ""


def new_token() -> str:
    return secrets.token_hex(16)


def token(name: str) -> str:
    """The random token in that cookie, or a new one if it holds none."""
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
    cookie = definition(name, value, days)
    with st.container(key=f"unseen-{name}"):
        st.components.v2.component("edfa_cookie", js=_WRITE)(key=f"cookie.{name}", data=json.dumps(cookie).encode())


def proof(secret: str, subject: str) -> str:
    """For a cookie which shows that its browser knew the secret, also to a server that has restarted."""
    return hmac.new(secret.encode(), subject.encode(), hashlib.sha256).hexdigest()


def same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), wanted.encode())

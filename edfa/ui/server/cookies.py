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
  const cookie = JSON.parse(new TextDecoder().decode(data));
  document.cookie = location.protocol === "https:" ? `${cookie}; Secure` : cookie;
};
"""


def read(name: str) -> str:
    value = st.context.cookies.get(name)
    return value if isinstance(value, str) else ""


def token(name: str) -> str:
    """The random token in that cookie, or a new one if it holds none."""
    value = read(name)
    return value if re.fullmatch("[0-9a-f]{32}", value) else secrets.token_hex(16)


def write(name: str, value: str, days: int | None = None) -> None:
    """Without `days`, it lasts until the browser is closed. `value` is ours, and has only letters and digits."""
    cookie = f"{name}={value}; path={sharing.base_path() or '/'}; SameSite=Lax"
    if days is not None:
        cookie += f"; max-age={days * 24 * 3600}"
    with st.container(key=f"unseen-{name}"):
        st.components.v2.component("edfa_cookie", js=_WRITE)(key=f"cookie.{name}", data=json.dumps(cookie).encode())


def proof(secret: str, subject: str) -> str:
    """For a cookie which shows that its browser knew the secret, also to a server that has restarted."""
    return hmac.new(secret.encode(), subject.encode(), hashlib.sha256).hexdigest()


def same(given: str, wanted: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), wanted.encode())

"""Finds out whether others can reach this server, and holds the class code and the limits for guests."""

import os
import re
import secrets
import sys
from collections.abc import Mapping

import ifaddr
import streamlit as st

from edfa.classroom.store import FILE, ClassStore

HOST_KEY = "EDFA_HOST_KEY"  # set by `edfa app --share`; a link with it makes a browser the host's
CLASS_CODE = "EDFA_CLASS_CODE"  # a guest needs this code to see any page; an empty value means no code
PUBLIC_URL = "EDFA_PUBLIC_URL"  # the address at which a proxy offers this server
LOOPBACK = ("127.0.0.1", "localhost", "::1")

MOST_TABS = 120
SHARED_UPLOAD_MB = 25
GUEST_SECONDS = 20
GUEST_CUSTOMERS = 500
GUEST_FILE_MB = 5
GUEST_PLANNED_DAYS = 5
GUEST_STEPS = 50  # how many steps can be undone in each day
GUEST_DAYS_MB = 20
GUEST_RUNS = 600
GUEST_EXPERIMENT_SECONDS = 60  # after this time, the next experiment in the queue has a turn

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without those that look alike, such as O and 0
_FORWARDING = re.compile(
    r"forwarded|via|x-forwarded-.*|x-original-.*|.*(real|client|connecting)-ip|cf-ray|tailscale-.*"
)
_THIS_COMPUTER = r"(localhost|127(\.\d{1,3}){3}|\[::1\])"


def is_shared() -> bool:
    """Return whether others can reach this server, by `edfa app --share`, a proxy, or Streamlit's own flag."""
    return HOST_KEY in os.environ or _is_open_to_others()


def _is_open_to_others() -> bool:
    return bool(public_url()) or st.get_option("server.address") not in LOOPBACK


def class_code() -> str:
    return os.environ.get(CLASS_CODE, "").strip()


def stored_class_code() -> str:
    """Return the code in the classroom's file. It is made once, so that a restart locks no student out."""
    halves = ("".join(secrets.choice(_CODE_LETTERS) for _ in range(4)) for _ in range(2))
    return ClassStore(FILE.default_path()).setting("class code", "-".join(halves))


def ensure_class_code() -> None:
    """Give a class code to a server that `streamlit run` opened to others. `edfa app` decides before it starts."""
    if CLASS_CODE not in os.environ and _is_open_to_others():
        os.environ[CLASS_CODE] = stored_class_code()
        print(f"Guests are asked for this class code: {class_code()}", file=sys.stderr, flush=True)


def plain_code(code: str) -> str:
    """Return the code in capitals, without spaces and hyphens, since students copy it from a projector."""
    return re.sub(r"[\s-]", "", code).upper()


def public_url() -> str:
    return os.environ.get(PUBLIC_URL, "")


def base_path() -> str:
    """Return the sub-path under which the dashboard is served, such as "/edfa", or an empty text."""
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"/{path}" if path else ""


def came_from_elsewhere(headers: Mapping[str, str], port: int) -> bool:
    """Return whether a request came through a proxy or a tunnel. Only its headers can tell, as it connects locally.

    The host's own browser names this computer and this server's `port`, and sends no header about forwarding.
    """
    values = {name.lower(): value.lower() for name, value in headers.items()}
    own_address = rf"(https?://)?{_THIS_COMPUTER}(:{port}){'?' if port in (80, 443) else ''}"
    addresses = [values[name] for name in ("host", "origin") if name in values]
    return any(map(_FORWARDING.fullmatch, values)) or not all(re.fullmatch(own_address, one) for one in addresses)


def network_addresses() -> list[str]:
    """Return this computer's addresses on its networks, the likeliest first. Nothing is sent to find them."""
    found = [one.ip for adapter in ifaddr.get_adapters() for one in adapter.ips if isinstance(one.ip, str)]  # IPv4
    outward = (address for address in found if not address.startswith("127."))
    return sorted(outward, key=lambda address: address.startswith(("172.", "169.")))  # these rarely reach a class

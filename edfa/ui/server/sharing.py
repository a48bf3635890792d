"""Whether others can reach this server, and what they may then ask of it."""

import os
import re
from collections.abc import Mapping

import ifaddr
import streamlit as st

HOST_KEY = "EDFA_HOST_KEY"  # set by `edfa app --share`; a link with it makes a browser the host's
CLASS_CODE = "EDFA_CLASS_CODE"  # without which a guest sees no page
PUBLIC_URL = "EDFA_PUBLIC_URL"  # at which a proxy offers this server
LOOPBACK = ("127.0.0.1", "localhost", "::1")

MOST_TABS = 120
SHARED_UPLOAD_MB = 25
GUEST_SECONDS = 20
GUEST_CUSTOMERS = 500
GUEST_FILE_MB = 5
GUEST_PLANNED_DAYS = 5
GUEST_STEPS = 50  # that can be undone, in each
GUEST_DAYS_MB = 20
GUEST_RUNS = 600
GUEST_EXPERIMENT_SECONDS = 60  # then the next in the queue has a turn

_FORWARDING = re.compile(
    r"forwarded|via|x-forwarded-.*|x-original-.*|.*(real|client|connecting)-ip|cf-ray|tailscale-.*"
)
_THIS_COMPUTER = r"(localhost|127(\.\d{1,3}){3}|\[::1\])"


def is_shared() -> bool:
    """Also true when the server was opened to the network by Streamlit's own flag."""
    return HOST_KEY in os.environ or bool(public_url()) or st.get_option("server.address") not in LOOPBACK


def class_code() -> str:
    return os.environ.get(CLASS_CODE, "").strip()


def plain_code(code: str) -> str:
    """Case, spaces and hyphens do not count, since it is read off a projector."""
    return re.sub(r"[\s-]", "", code).upper()


def public_url() -> str:
    return os.environ.get(PUBLIC_URL, "")


def base_path() -> str:
    """Such as "/edfa", or nothing."""
    path = st.get_option("server.baseUrlPath").strip("/")
    return f"/{path}" if path else ""


def came_from_elsewhere(headers: Mapping[str, str], port: int) -> bool:
    """Behind a proxy or a tunnel on this computer every connection is local, so only the headers can tell.

    The host's own browser names this computer and this server's `port`, and says nothing of forwarding.
    """
    values = {name.lower(): value.lower() for name, value in headers.items()}
    own_address = rf"(https?://)?{_THIS_COMPUTER}(:{port}){'?' if port in (80, 443) else ''}"
    addresses = [values[name] for name in ("host", "origin") if name in values]
    return any(map(_FORWARDING.fullmatch, values)) or not all(re.fullmatch(own_address, one) for one in addresses)


def network_addresses() -> list[str]:
    """This computer's addresses on its networks, the likeliest first, found without sending anything."""
    found = [one.ip for adapter in ifaddr.get_adapters() for one in adapter.ips if isinstance(one.ip, str)]  # IPv4
    outward = (address for address in found if not address.startswith("127."))
    return sorted(outward, key=lambda address: address.startswith(("172.", "169.")))  # containers, and no network

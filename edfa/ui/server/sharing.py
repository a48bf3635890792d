"""Whether others can reach this server, and what they may then ask of it."""

import os
import re
import secrets
import sys
from collections.abc import Mapping

import ifaddr
import streamlit as st

from edfa.classroom.store import ClassStore, default_path

HOST_KEY = "EDFA_HOST_KEY"  # set by `edfa app --share`; a link with it makes a browser the host's
CLASS_CODE = "EDFA_CLASS_CODE"  # a guest needs this code to see any page; an empty value means no code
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

_CODE_LETTERS = "ABCDEFGHJKMNPQRSTUVWXYZ23456789"  # without those that look alike, such as O and 0
_FORWARDING = re.compile(
    r"forwarded|via|x-forwarded-.*|x-original-.*|.*(real|client|connecting)-ip|cf-ray|tailscale-.*"
)
_THIS_COMPUTER = r"(localhost|127(\.\d{1,3}){3}|\[::1\])"


def is_shared() -> bool:
    """Also true when the server was opened to the network by Streamlit's own flag."""
    return HOST_KEY in os.environ or _is_open_to_others()


def _is_open_to_others() -> bool:
    return bool(public_url()) or st.get_option("server.address") not in LOOPBACK


def class_code() -> str:
    return os.environ.get(CLASS_CODE, "").strip()


def stored_class_code() -> str:
    """Return the code in the classroom's file. It is made once, so that a restart locks no student out."""
    halves = ("".join(secrets.choice(_CODE_LETTERS) for _ in range(4)) for _ in range(2))
    return ClassStore(default_path()).setting("class code", "-".join(halves))


def ensure_class_code() -> None:
    """Give a class code to a server that `streamlit run` opened to others. `edfa app` decides before it starts."""
    if CLASS_CODE not in os.environ and _is_open_to_others():
        os.environ[CLASS_CODE] = stored_class_code()
        print(f"Guests are asked for this class code: {class_code()}", file=sys.stderr, flush=True)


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

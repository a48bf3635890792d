"""Whether others can reach this server, and what they may then ask of it."""

import os
import socket
import sys
from contextlib import suppress

from streamlit import config

HOST_KEY = "EDFA_HOST_KEY"  # set by `edfa app --share`; a link with it makes a browser the host's

MOST_TABS = 120
SHARED_UPLOAD_MB = 25
GUEST_SECONDS = 20
GUEST_CUSTOMERS = 500
GUEST_FILE_MB = 5
GUEST_RUNS = 600
GUEST_EXPERIMENT_SECONDS = 60  # then the next in the queue has a turn

_GET_ADDRESS = 0x8915  # Linux's SIOCGIFADDR


def is_shared() -> bool:
    """Also true when the server was opened to the network by Streamlit's own flag."""
    return HOST_KEY in os.environ or config.get_option("server.address") not in ("127.0.0.1", "localhost", "::1")


def network_addresses() -> list[str]:
    """This computer's addresses on its networks, the likeliest first, found without sending anything."""
    found = []
    if sys.platform == "linux":
        import fcntl

        for _, name in socket.if_nameindex():
            with socket.socket() as probe, suppress(OSError):
                found.append(socket.inet_ntoa(fcntl.ioctl(probe, _GET_ADDRESS, name.encode().ljust(256, b"\0"))[20:24]))
    else:
        with suppress(OSError):
            found = socket.gethostbyname_ex(socket.gethostname())[2]
    return sorted(
        (one for one in found if not one.startswith("127.")), key=lambda one: one.startswith(("172.", "169."))
    )

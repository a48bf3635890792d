"""Starts Streamlit on the dashboard, wherever the package is installed."""

import os
import secrets
import socket
import sys
import threading

from edfa.api import solve
from edfa.io import samples
from edfa.io.bundle import BUNDLE
from edfa.model.errors import InputError
from edfa.ui.server import sharing, streamlit_internals


def serve(port: int | None, share: bool) -> None:
    address = "0.0.0.0" if share else "127.0.0.1"
    port = _free_port(address, port)
    flags = [f"--server.address={address}", f"--server.port={port}"]
    if share:
        key = os.environ.setdefault(sharing.HOST_KEY, secrets.token_urlsafe(12))
        # With a name for the browser, Streamlit does not ask the internet for this computer's address.
        flags += ["--browser.serverAddress=localhost", "--server.headless=true", "--logger.hideWelcomeMessage=true"]
        flags += [f"--server.maxUploadSize={sharing.SHARED_UPLOAD_MB}"]
        print(_announcement(port, key), file=sys.stderr, flush=True)
    threading.Thread(target=_warm_up, daemon=True).start()
    streamlit_internals.run_server(str(BUNDLE / "app.py"), flags)


def _announcement(port: int, key: str) -> str:
    links = [f"  http://{address}:{port}" for address in sharing.network_addresses()] or ["  (no network was found)"]
    return "\n".join(
        [
            "Give the class this address:",
            *links,
            "Anyone who can reach this computer on its network can open it, with no password and no encryption.",
            "They get capped budgets, and cannot see each other's uploads or your stored experiments.",
            "Your own link, with no caps. Keep it off the projector:",
            f"  http://localhost:{port}/?host={key}",
        ]
    )


def _free_port(address: str, wanted: int | None) -> int:
    for port in [wanted] if wanted else range(8501, 8601):
        with socket.socket() as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, os.name == "posix")
            try:
                probe.bind((address, port))
            except OSError:
                continue
        return port
    raise InputError(f"Port {wanted or 8501} is in use or not allowed. Choose another with --port.")


def _warm_up() -> None:
    """Compile or load the kernels while the browser is still opening."""
    for name in ("FR-OF", "EDFA+"):
        solve(samples.sample("R104.25"), name, generations=8)

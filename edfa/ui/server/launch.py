"""Starts Streamlit on the dashboard, wherever the package is installed."""

import os
import re
import secrets
import socket
import sys
import threading
from urllib.parse import urlencode

from edfa.api import solve
from edfa.io import samples
from edfa.io.bundle import BUNDLE
from edfa.model.errors import InputError
from edfa.model.words import quoted
from edfa.ui.server import sharing, streamlit_internals

_SHORTEST_CODE = 6


def serve(port: int | None, share: bool, public_url: str | None, class_code: str | None, no_class_code: bool) -> None:
    """Run the server. With a `public_url` and without `share`, only a proxy on this computer can reach it."""
    address = "0.0.0.0" if share else "127.0.0.1"
    public_url = (public_url or sharing.public_url()).rstrip("/")
    origin, path = _origin_and_path(public_url) if public_url else ("", "")
    port = _free_port(address, port)
    flags = [f"--server.address={address}", f"--server.port={port}"]
    os.environ[sharing.CLASS_CODE] = "" if no_class_code else _class_code(class_code, share or bool(public_url))
    if public_url:
        os.environ[sharing.PUBLIC_URL] = public_url
        # A proxy may rewrite the Host header. Streamlit then accepts the browser's socket only from a listed origin.
        flags += [f"--server.baseUrlPath={path}", f"--server.corsAllowedOrigins={origin}"]
    if share or public_url:
        os.environ[sharing.HOST_KEY] = os.environ.get(sharing.HOST_KEY) or secrets.token_urlsafe(12)
        flags += ["--browser.serverAddress=localhost", "--server.headless=true", "--logger.hideWelcomeMessage=true"]
        flags += [f"--server.maxUploadSize={sharing.SHARED_UPLOAD_MB}"]
        print(_announcement(port), file=sys.stderr, flush=True)
    threading.Thread(target=_warm_up, daemon=True).start()
    streamlit_internals.run_server(str(BUNDLE / "app.py"), flags)


def _origin_and_path(public_url: str) -> tuple[str, str]:
    match = re.fullmatch(r"(https?://[\w.:\[\]-]+)((?:/[\w.~-]+)*)", public_url, re.ASCII)
    if not match:
        raise InputError(f"The public address must be such as https://example.org/edfa, not {quoted(public_url)}.")
    return match[1], match[2]


def _class_code(given: str | None, is_shared: bool) -> str:
    """Return the code that the host chose. A shared server without such a code gets the stored one."""
    code = given or sharing.class_code() or (sharing.stored_class_code() if is_shared else "")
    if code and len(sharing.plain_code(code)) < _SHORTEST_CODE:
        raise InputError(f"A class code needs at least {_SHORTEST_CODE} characters, or it is soon guessed.")
    return code


def _announcement(port: int) -> str:
    public, code = sharing.public_url(), sharing.class_code()
    addresses = [public] if public else [f"http://{address}:{port}" for address in sharing.network_addresses()]
    links = [f"{address}/?{urlencode({'code': code})}" if code else address for address in addresses]
    lines = ["Give the class this link:", *(f"  {link}" for link in links or ["(no network was found)"])]
    if code:
        lines.append(f"Students who type only the address are asked for this class code: {code}")
    else:
        lines.append("There is no class code, so everyone who can reach this server can open it.")
    if public:
        lines.append(f"Have your proxy forward {public} to http://127.0.0.1:{port}, with the same path.")
    else:
        lines.append("The connection is not encrypted.")
    return "\n".join(
        [
            *lines,
            "Guests get capped budgets, and cannot see each other's uploads or your stored experiments.",
            "Your own link, with no caps. Keep it off the projector:",
            f"  {public or f'http://localhost:{port}'}/?{urlencode({'host': os.environ[sharing.HOST_KEY]})}",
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

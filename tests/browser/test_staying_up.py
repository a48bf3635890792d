"""The server copes with a forwarder, with the deletion of its temporary files, and with a guest who asks for much."""

import shutil
import socket
import socketserver
import threading
from contextlib import contextmanager, suppress

import pytest
from playwright.sync_api import expect

from tests.browser.harness import serving, start_preset


@contextmanager
def forwarding(port, rewrite):
    """Relays connections to a port on loopback, as a tunnel does. `rewrite` changes what the browser sends."""

    def relay(source, target, change):
        with suppress(OSError):
            while data := source.recv(65536):
                target.sendall(change(data))
            target.shutdown(socket.SHUT_WR)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", port)) as server:
                threading.Thread(target=relay, args=(self.request, server, rewrite), daemon=True).start()
                relay(server, self.request, bytes)

    class Forwarder(socketserver.ThreadingTCPServer):
        daemon_threads = True

    with Forwarder(("127.0.0.1", 0), Handler) as forwarder:
        threading.Thread(target=forwarder.serve_forever, daemon=True).start()
        yield f"127.0.0.1:{forwarder.server_address[1]}"
        forwarder.shutdown()


def test_behind_a_forwarder_a_visitor_is_a_guest_and_the_local_browser_the_host(server, visit):
    own_address = server.removeprefix("http://")
    host = visit(f"{server}/compare")
    start_preset(host, "The paper's experiment")
    expect(host.get_by_text("20 runs each")).to_be_visible()
    host.get_by_role("button", name="Cancel").click()
    expect(host.get_by_role("button", name="Go on")).to_be_visible()
    experiment = host.url.removeprefix(server)

    def as_a_proxy(data):
        """It names the server as the server knows itself, and says that it forwards."""
        data = data.replace(address.encode(), own_address.encode())
        return data.replace(b"\r\nHost:", b"\r\nX-Forwarded-For: 192.0.2.7\r\nHost:")

    for rewrite in (bytes, as_a_proxy):
        with forwarding(int(own_address.split(":")[1]), rewrite) as address:
            host.goto(f"http://{address}{experiment}")  # with the host's own cookie, even
            expect(host.get_by_text("no such experiment of yours")).to_be_visible()
            start_preset(host, "The paper's experiment")
            expect(host.get_by_text("may have 600 runs")).to_be_visible()
            host.goto(f"{server}{experiment}")
            expect(host.get_by_role("button", name="Go on")).to_be_visible()


@pytest.fixture(scope="module")
def shared(browser, tmp_path_factory):
    folder, temporary = tmp_path_factory.mktemp("shared"), tmp_path_factory.mktemp("temporary")
    with serving(folder, EDFA_HOST_KEY="secret", TMPDIR=str(temporary)) as server:
        yield server.url, temporary


def test_plots_outlive_a_cleaner_of_temporary_files(shared, visit):
    url, temporary = shared
    for _ in range(2):
        expect(visit(f"{url}/learn").locator(".edfa-figure .scatterlayer .point").first).to_be_visible()
        (packed,) = temporary.glob("*/plotly.js.gz")
        shutil.rmtree(packed.parent)


def test_runs_that_only_look_short_leave_the_queue_for_short_ones(shared, visit):
    url, _ = shared
    link = "instance=R2_2_1&algorithm=FR-HD&population=100&generations=200&gamma=1&patience=0&first_movement=false"
    modest = visit(f"{url}/?instance=R101.25")
    expect(modest.get_by_text("The best plan:")).to_be_visible()
    greedy = [visit(f"{url}/?{link}&seed={seed}") for seed in (1, 2)]
    for page in greedy:  # only a long run is shown live
        expect(page.locator(".status small").or_(page.get_by_text("number 1 in the queue"))).to_be_visible()
    modest.goto(f"{url}/?instance=R102.25")
    expect(modest.get_by_text("The best plan:")).to_be_visible()
    assert not any(page.get_by_text("The best plan:").is_visible() for page in greedy)

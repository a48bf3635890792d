"""How a server starts: its class code, and the origins from which it accepts a browser's socket."""

import os
import re
import sys

import pytest
from streamlit import config
from streamlit.testing.v1 import AppTest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from edfa.cli import main
from edfa.ui.server import launch, sharing, streamlit_internals
from tests.browser.harness import ROOT, serving

# Runs `edfa`, but Streamlit's look-ups of this computer's addresses only write to the log and contact nobody.
WITHOUT_LOOK_UPS = """
import sys
from streamlit import net_util
from edfa.cli import main
from edfa.ui.server import launch

net_util._make_blocking_http_get = lambda url, timeout: print("asked an outside service", flush=True)
net_util.get_internal_ip = lambda: None
launch._warm_up = lambda: None
main(sys.argv[1:])
"""


@pytest.fixture
def start(monkeypatch, capsys):
    """Runs `edfa app` up to the point where it would listen. Returns the class code and the printed text."""
    environment = dict(os.environ)
    monkeypatch.setattr(streamlit_internals, "run_server", lambda script, flags: None)
    monkeypatch.setattr(launch, "_free_port", lambda address, wanted: 8501)
    monkeypatch.setattr(launch, "_warm_up", lambda: None)
    monkeypatch.setattr(sharing, "network_addresses", lambda: ["192.0.2.4"])

    def run(*arguments, **variables):
        monkeypatch.setattr(os, "environ", environment | variables)
        assert main(["app", *arguments]) == 0
        return sharing.class_code(), capsys.readouterr().err

    return run


def test_a_shared_server_makes_a_class_code_and_keeps_it_after_a_restart(start):
    code, printed = start("--share")
    assert re.fullmatch(r"\w{4}-\w{4}", code)
    assert f"http://192.0.2.4:8501/?code={code}\n" in printed
    assert start("--share")[0] == code
    assert start("--share", EDFA_CLASS_CODE="")[0] == code


@pytest.mark.parametrize("way", [["--share"], ["--public-url", "https://example.org"]])
def test_the_host_can_turn_the_class_code_off(start, way):
    code, printed = start(*way, "--no-class-code", EDFA_CLASS_CODE="from-the-shell")
    assert code == ""
    assert "There is no class code" in printed


def test_a_chosen_code_is_used_and_a_private_server_has_none(start):
    assert start("--share", "--class-code", "fireflies")[0] == "fireflies"
    assert start("--share", EDFA_CLASS_CODE="from-the-shell")[0] == "from-the-shell"
    assert start()[0] == ""


def test_a_class_code_cannot_be_both_given_and_turned_off(start, capsys):
    with pytest.raises(SystemExit):
        start("--share", "--class-code", "fireflies", "--no-class-code")
    assert "not allowed with" in capsys.readouterr().err


def test_a_server_that_streamlit_opened_to_the_network_asks_for_a_class_code(monkeypatch, capsys):
    monkeypatch.setattr(os, "environ", dict(os.environ))
    monkeypatch.setattr(
        "streamlit.get_option", lambda name: "0.0.0.0" if name == "server.address" else config.get_option(name)
    )
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60).switch_page("pages/classroom.py").run()
    assert [field.label for field in app.text_input] == ["Class code"]
    app.text_input[0].set_value(re.search("class code: (.*)", capsys.readouterr().err)[1])
    app.button[0].click().run()
    assert "No challenge is open yet" in app.info[0].value


def test_behind_a_proxy_that_rewrites_host_the_socket_opens_and_no_outside_service_is_asked(tmp_path):
    """The Host header names the server on loopback, and the Origin header names the site in the browser."""
    command = (sys.executable, "-c", WITHOUT_LOOK_UPS, "app", "--public-url", "https://Example.org/edfa", "--port")
    with serving(tmp_path, command) as server:
        address = f"{server.url.replace('http', 'ws')}/edfa/_stcore/stream"
        with connect(address, origin="https://example.org", proxy=None, open_timeout=60) as socket:
            assert socket.response.status_code == 101
        with pytest.raises(InvalidStatus, match="403"):
            connect(address, origin="https://example.com", proxy=None, open_timeout=60)
    assert "asked an outside service" not in (tmp_path / "server.log").read_text()

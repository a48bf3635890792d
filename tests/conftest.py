import logging

import pytest

import edfa
from edfa.io import services
from tests.browser.harness import free_port
from tests.stand_ins import stand_in


@pytest.fixture(autouse=True)
def private_store(tmp_path, monkeypatch):
    """No test touches the user's own store or downloads, or fetches anything from outside."""
    monkeypatch.setenv("CHOREO_PROXY_SERVER", f"127.0.0.1:{free_port()}")  # for the browser that draws reports
    monkeypatch.setenv("EDFA_INSTANCES", str(tmp_path / "instances"))
    monkeypatch.setenv("EDFA_INSTANCES_URL", f"http://127.0.0.1:{free_port()}/")
    monkeypatch.setenv("EDFA_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("EDFA_STORE", str(tmp_path / "default.sqlite"))


@pytest.fixture
def read(tmp_path):
    """`edfa.load` of a file, and of any matrices, that are given by their content."""

    def saved(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    def load(content, **options):
        matrices = {name: saved(name, options[name]) for name in ("matrix", "distance_matrix") if name in options}
        return edfa.load(saved("stops", content), **options | matrices)

    return load


@pytest.fixture
def said(caplog):
    """A function that returns what the reader has logged so far, with its notes."""
    caplog.set_level(logging.INFO, "edfa")
    return lambda: caplog.text


@pytest.fixture
def service(monkeypatch):
    """A stand-in for a router and for geocoders, and no pauses between tries."""
    monkeypatch.setattr(services, "PAUSES", (0, 0))
    monkeypatch.setenv("EDFA_GEOCODER_RATE", "1000")
    with stand_in() as server:
        yield server

"""Settings and fixtures for all tests."""

import logging
import os

import pytest

import edfa
from edfa.io import services
from tests.browser.harness import free_port
from tests.fleets import random_day
from tests.stand_ins import stand_in

MOST_WORKERS = 4


def pytest_xdist_auto_num_workers(config):
    """Run the whole suite in parallel. Tests that are chosen by a path or by -k run in one process, for debugging."""
    is_whole_suite = config.args_source is not pytest.Config.ArgsSource.ARGS and not config.option.keyword
    cores = os.cpu_count() or 1
    return min(cores, MOST_WORKERS) if is_whole_suite and cores > 1 else 0


@pytest.fixture(scope="session", autouse=True)
def shared_compiling(worker_id):
    """The first two workers each compile one half of the kernels, and later load the other half from numba's cache."""
    if worker_id == "gw0":
        edfa.solve(random_day(1, customers=45, vehicles=9), generations=8)
    elif worker_id == "gw1":
        for name in ("HR-OF", "EDFA+"):
            edfa.solve(edfa.load("R104.25"), name, generations=8)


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
    """Return a function like `edfa.load` that takes the content of the file, and of any matrices, and not a path."""

    def saved(name, content):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    def load(content, **options):
        matrices = {name: saved(name, options[name]) for name in ("matrix", "distance_matrix") if name in options}
        return edfa.load(saved("stops", content), **options | matrices)

    return load


@pytest.fixture
def said(caplog):
    """Return a function that returns what the reader has logged so far, with its notes."""
    caplog.set_level(logging.INFO, "edfa")
    return lambda: caplog.text


@pytest.fixture
def service(monkeypatch):
    """Start a stand-in for a router and for geocoders, and remove the pauses between tries."""
    monkeypatch.setattr(services, "PAUSES", (0, 0))
    monkeypatch.setenv("EDFA_GEOCODER_RATE", "1000")
    with stand_in() as server:
        yield server

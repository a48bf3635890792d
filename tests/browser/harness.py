"""Starts a dashboard server on loopback, and a browser that can reach nothing else."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
STREAMLIT = (sys.executable, "-m", "streamlit", "run", "app.py", "--server.port")


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for_port(port, process):
    for _ in range(3000):
        assert process.poll() is None, "the server ended"
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.02)
    raise TimeoutError("the server did not start")


@contextmanager
def serving(folder, command=STREAMLIT, port=None, **environment):
    """Yields the server's process, with its address as `url`. Its files and its log go to `folder`."""
    port = port or free_port()
    environment |= {"STREAMLIT_SERVER_HEADLESS": "true", "EDFA_STORE": str(Path(folder, "runs.sqlite"))}
    environment |= {
        "EDFA_CLASSROOM": str(Path(folder, "classroom.sqlite")),
        "EDFA_CACHE": str(Path(folder, "cache")),
        "EDFA_DAYS": str(Path(folder, "days.sqlite")),
        "EDFA_UPLOADS": str(Path(folder, "uploads.sqlite")),
        "EDFA_INSTANCES": str(Path(folder, "instances")),
    }
    environment.setdefault("EDFA_INSTANCES_URL", f"http://127.0.0.1:{free_port()}/")
    with Path(folder, "server.log").open("w") as log:
        process = subprocess.Popen(
            [*command, str(port)], cwd=ROOT, env=os.environ | environment, stdout=log, stderr=log
        )
    try:
        wait_for_port(port, process)
        process.url = f"http://127.0.0.1:{port}"
        yield process
    finally:
        process.send_signal(signal.SIGINT if os.name == "posix" else signal.SIGTERM)
        try:
            process.wait(15)
        finally:
            process.kill()


def require(found, program):
    """A test that needs another program is skipped without it, except in CI."""
    if not found:
        import pytest  # imported here because the benchmarks use this module without pytest

        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"Install {program}.")


def find_chromium():
    names = (os.environ.get("EDFA_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


def launch(playwright):
    flags = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--disable-background-networking"]
    return playwright.chromium.launch(executable_path=find_chromium(), args=flags)


def choose(page, label, text):
    """Pick an option. Scrolling closes a list of options, so the page must be at rest before the list opens."""
    box = page.get_by_role("combobox", name=label)
    box.wait_for()
    page.wait_for_function("[...document.querySelectorAll('details')].every(one => !one.getAnimations().length)")
    box.scroll_into_view_if_needed()
    page.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))")
    box.click()
    box.fill(text)
    page.get_by_role("option").filter(has_text=text).first.click()


def start_preset(page, label):
    page.get_by_role("tab", name="Presets").click()
    page.get_by_role("button", name=label).click()


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).first.click()
    return Path(started.value.path()).read_text(encoding="utf-8-sig")


def send_file(place, text):
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": text.encode()}
    place.locator("input[type=file]").first.set_input_files(file)

"""A class on one shared server, on loopback, while an EDFA+ run and an experiment go on.

The viewers speak Streamlit's protocol without a browser, since thirty browsers would need the cores
that are being measured. Linux only, as it reads the server's memory from /proc.
"""

import argparse
import asyncio
import random
import re
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect

from edfa.experiments.paper import BEST_FIRST
from edfa.io import samples
from tests.browser.harness import serving

PATIENCE = 120
PAGES = [("", "compare"), ("", "upload"), *((f"step={step}", "learn") for step in range(1, 7))]


class Viewer:
    def __init__(self, socket: Any) -> None:
        self._socket, self._pages = socket, dict[str, str]()
        self._cached: dict[str, Any] = {}
        self._buttons: dict[str, str] = {}

    async def open(self, query: str, page: str = "", click: str = "") -> str:
        """Run the page once. Returns what it shows, as far as that tells how it went."""
        request = BackMsg()
        state = request.rerun_script
        state.query_string, state.page_name, state.page_script_hash = query, page, self._pages.get(page, "")
        state.cached_message_hashes.extend(list(self._cached)[-20:])
        if click:
            state.widget_states.widgets.add(id=self._buttons[click], trigger_value=True)
        await self._socket.send(request.SerializeToString())
        shown = []
        while True:
            message = ForwardMsg.FromString(await asyncio.wait_for(self._socket.recv(), PATIENCE))
            kind, element = message.WhichOneof("type"), message.delta.new_element
            if message.metadata.cacheable and kind != "ref_hash":
                self._cached[message.hash] = None
            self._pages |= {one.url_pathname: one.page_script_hash for one in message.navigation.app_pages}
            self._buttons[element.button.label] = element.button.id
            if element.exception.type:
                raise RuntimeError(element.exception.message)
            shown += [element.heading.body, element.alert.body, element.progress.text]
            if kind == "script_finished" and message.script_finished == ForwardMsg.FINISHED_SUCCESSFULLY:
                return " ".join(shown)

    async def solve(self, query: str) -> tuple[float, str]:
        began, outcome = time.monotonic(), "result"
        while "The best plan" not in (shown := await self.open(query)):
            if "server is full" in shown:
                return time.monotonic() - began, "turned away"
            if time.monotonic() - began > PATIENCE:
                return PATIENCE, "still queued"
            await asyncio.sleep(1)
        return time.monotonic() - began, outcome


def _socket(url: str) -> Any:
    return connect(
        f"{url.replace('http', 'ws')}/_stcore/stream",
        max_size=None,
        proxy=None,
        open_timeout=PATIENCE,
        ping_interval=None,
    )


def _run_link(rng: random.Random) -> str:
    return (
        f"instance={rng.choice(samples.solomon_names())}&algorithm={rng.choice(BEST_FIRST)}&seed={rng.randrange(10**6)}"
    )


async def _student(url: str, number: int, until: float, log: dict[str, list[float]]) -> None:
    """Opens a run of their own, then every ten seconds or so reloads it, opens another page or asks for a new run."""
    rng = random.Random(number)
    try:
        async with _socket(url) as socket:
            viewer = Viewer(socket)
            seconds, outcome = await viewer.solve(link := _run_link(rng))
            log.setdefault(f"first {outcome}", []).append(seconds)
            while outcome == "result" and time.monotonic() + (pause := rng.uniform(5, 15)) < until:
                await asyncio.sleep(pause)
                began, deed = time.monotonic(), rng.random()
                if deed < 0.25:
                    log.setdefault("later run", []).append((await viewer.solve(link := _run_link(rng)))[0])
                    continue
                await (viewer.open(link) if deed < 0.5 else viewer.open(*rng.choice(PAGES)))
                log.setdefault("other interaction", []).append(time.monotonic() - began)
    except Exception as error:
        log.setdefault(f"FAILED ({error!r})", []).append(0)


async def _heavy_user(url: str, experiment: bool) -> None:
    async with _socket(url) as socket:
        viewer = Viewer(socket)
        if experiment:
            await viewer.open("host=key", "compare")
            await viewer.open("", "compare", click="The paper's experiment")
        for seed in range(1000):
            await (asyncio.sleep(PATIENCE) if experiment else viewer.solve(f"algorithm=EDFA%2B&seconds=20&seed={seed}"))


def _megabytes(pid: int) -> float:
    """Of the server and its workers."""
    total = 0.0
    with suppress(OSError, TypeError):
        total = int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024  # type: ignore[index]
        total += sum(
            _megabytes(int(child))
            for path in Path(f"/proc/{pid}/task").glob("*/children")
            for child in path.read_text().split()
        )
    return total


async def _lesson(server: Any, viewers: int, seconds: float) -> None:
    for query, page in PAGES:  # the teacher has been here before the class
        async with _socket(server.url) as socket:
            await Viewer(socket).open(query, page)
    async with _socket(server.url) as socket:
        await Viewer(socket).solve("algorithm=EDFA%2B&generations=8")
        await Viewer(socket).solve("algorithm=FR-OF")
    heavy = [asyncio.create_task(_heavy_user(server.url, experiment)) for experiment in (False, True)]
    await asyncio.sleep(3)
    log: dict[str, list[float]] = {}
    until, memory = time.monotonic() + seconds, []
    students = [asyncio.create_task(_student(server.url, number, until, log)) for number in range(viewers)]
    while (await asyncio.wait(students, timeout=max(seconds / 10, 5)))[1]:
        memory.append(f"{_megabytes(server.pid):.0f}")
    for task in heavy:
        if task.done():
            print("A heavy user failed:", repr(task.exception()))
        task.cancel()
    for name, times in log.items():
        print(
            f"{name}: {len(times)}, median {np.median(times):.2f} s, 95% {np.percentile(times, 95):.2f} s, "
            f"slowest {max(times):.2f} s"
        )
    print("Memory in MB, evenly over the time:", *memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        with serving(folder, EDFA_HOST_KEY="key") as server:
            asyncio.run(_lesson(server, options.viewers, options.seconds))
            print("The server is", "alive." if server.poll() is None else "DEAD.")
            interrupted = time.monotonic()
        print(f"Ctrl-C stopped it in {time.monotonic() - interrupted:.1f} s.")


if __name__ == "__main__":
    main()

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

from benchmarks.challenge import hand_in_together
from benchmarks.viewer import PATIENCE, Viewer, socket_to
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.io import samples
from tests.browser.harness import serving

PAGES = [("", "compare"), ("", "upload"), *((f"step={step}", "learn") for step in range(1, 7))]


def _run_link(rng: random.Random) -> str:
    return (
        f"instance={rng.choice(samples.solomon_names())}&algorithm={rng.choice(BEST_FIRST)}&seed={rng.randrange(10**6)}"
    )


async def _student(url: str, number: int, until: float, log: dict[str, list[float]]) -> None:
    """Opens a run of their own, then every ten seconds or so reloads it, opens another page or asks for a new run."""
    rng = random.Random(number)
    try:
        async with socket_to(url) as socket:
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
    async with socket_to(url) as socket:
        viewer = Viewer(socket)
        if experiment:
            await viewer.open("host=key", "compare")
            await viewer.open("", "compare")  # as a browser does, once it has removed the key from its address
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


async def _lesson(server: Any, viewers: int, seconds: float, challenge: str | None) -> None:
    for query, page in PAGES:  # the teacher has been here before the class
        async with socket_to(server.url) as socket:
            await Viewer(socket).open(query, page)
    async with socket_to(server.url) as socket:
        await Viewer(socket).solve("algorithm=EDFA%2B&generations=8")
        await Viewer(socket).solve("algorithm=FR-OF")
    heavy = [asyncio.create_task(_heavy_user(server.url, experiment)) for experiment in (False, True)]
    await asyncio.sleep(3)
    log: dict[str, list[float]] = {}
    until, memory = time.monotonic() + seconds, []
    if challenge:
        students = [asyncio.create_task(hand_in_together(server.url, challenge, viewers, log))]
    else:
        students = [asyncio.create_task(_student(server.url, number, until, log)) for number in range(viewers)]
    while (await asyncio.wait(students, timeout=max(seconds / 10, 5)))[1]:
        memory.append(f"{_megabytes(server.pid):.0f}")
    for task in students:
        task.result()
    for task in heavy:
        if task.done():
            print("A heavy user failed:", repr(task.exception()))
        task.cancel()
    for name, times in log.items():
        print(
            f"{name}: {len(times)}, median {np.median(times):.2f} s, 95% {np.percentile(times, 95):.2f} s, "
            f"slowest {max(times):.2f} s"
        )
    if memory:
        print("Memory in MB, evenly over the time:", *memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--viewers", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--challenge", choices=("hand", "tune"), help="Instead, all hand in within ten seconds.")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        with serving(folder, EDFA_HOST_KEY="key") as server:
            asyncio.run(_lesson(server, options.viewers, options.seconds, options.challenge))
            print("The server is", "alive." if server.poll() is None else "DEAD.")
            interrupted = time.monotonic()
        print(f"Ctrl-C stopped it in {time.monotonic() - interrupted:.1f} s.")


if __name__ == "__main__":
    main()

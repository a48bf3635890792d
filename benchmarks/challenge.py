"""The classroom benchmark's challenge: every student hands in within ten seconds, while all watch the board."""

import asyncio
import random
import re
import time

from benchmarks.viewer import Viewer, socket_to

_PAGE = "classroom"
_WITHIN_SECONDS = 10
_LOST_AFTER_SECONDS = 30
_PLAN = [[5, 6, 7, 8], [1, 3, 2, 4]]  # of the lesson's puzzle


async def hand_in_together(url: str, kind: str, students: int, log: dict[str, list[float]]) -> None:
    """Times run from a student's click until the host's board has been sent with their row, and with its score."""
    clicked: dict[str, float] = {}
    seated = asyncio.Barrier(students + 1)
    async with socket_to(url) as socket:
        host = Viewer(socket)
        await host.open(f"host=key&kind={kind}", _PAGE)
        await host.open(f"kind={kind}", _PAGE)  # as a browser does, once it has removed the key from its address
        await host.open(f"kind={kind}", _PAGE, click="Open the challenge")
        tasks = [asyncio.create_task(_student(url, kind, number, seated, clicked)) for number in range(students)]
        await seated.wait()
        end = time.monotonic() + _WITHIN_SECONDS + _LOST_AFTER_SECONDS
        listed: dict[str, float] = {}
        scored: dict[str, float] = {}
        while len(scored) < students and time.monotonic() < end:
            await asyncio.sleep(host.refresh_seconds)
            for name, unranked in re.findall(r"<bdi>(S\d+)</bdi></td><td( colspan)?", await host.refresh(_PAGE)):
                for times in (listed,) if unranked else (listed, scored):
                    times.setdefault(name, time.monotonic() - clicked[name])
    for task in tasks:
        if task.done():
            task.result()
        task.cancel()
    log |= {"on the board": list(listed.values()), "with its score": list(scored.values())}
    print(f"{students - len(scored)} of {students} entries were lost.")


async def _student(url: str, kind: str, number: int, seated: asyncio.Barrier, clicked: dict[str, float]) -> None:
    rng, name = random.Random(number), f"S{number}"
    async with socket_to(url) as socket:
        viewer = Viewer(socket)
        await viewer.open("", _PAGE)
        await viewer.open("", _PAGE, click="Join", typed={"Your nickname, for the board": name})
        await seated.wait()
        moment = time.monotonic() + rng.uniform(0, _WITHIN_SECONDS)
        while (left := moment - time.monotonic()) > viewer.refresh_seconds:
            await asyncio.sleep(viewer.refresh_seconds * rng.uniform(0.8, 1))
            await viewer.refresh(_PAGE)
        await asyncio.sleep(left)
        clicked[name] = time.monotonic()
        if kind == "hand":
            await viewer.trigger(_PAGE, "edfa_builder", "routes", _PLAN)
        else:
            await viewer.open("", _PAGE, click="Hand in", typed={"Number of fireflies": rng.randint(5, 100)})
        while True:
            await asyncio.sleep(viewer.refresh_seconds)
            await viewer.refresh(_PAGE)

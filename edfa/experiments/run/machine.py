"""Describes a run's machine and software, for an article and to decide whether a stored run may be reused."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from edfa.algorithms.rivals.pyvrp_peer import PyVRP
from edfa.search.algorithm import Algorithm


@cache
def describe_machine() -> str:
    """Describe the hardware and the software. Machines of one kind have the same description, and runs store it."""
    software = f"Python {platform.python_version()}, numba {version('numba')}, NumPy {version('NumPy')}"
    return f"{_processor()}, {os.cpu_count()} cores, {platform.system()}; {software}"


def split_description(description: str) -> tuple[str, list[str]]:
    """Return the hardware and the names of the software, from the column `machine` of stored runs."""
    hardware, _, software = description.partition("; ")
    return hardware, software.split(", ") if software else []


def identify_machine() -> str:
    """Add this machine's name to its description, because some systems describe very different processors alike."""
    return f"{platform.node()}: {describe_machine()}"


def outside_solver(algorithm: Algorithm) -> str:
    """Return the name and version of the package that does the algorithm's search, or "" if EDFA does the search."""
    return f"PyVRP {version('PyVRP')}" if isinstance(algorithm, PyVRP) else ""


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` knows only the architecture
        if match := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return " ".join(match[1].split())
    return platform.processor() or platform.machine()

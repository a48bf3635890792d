"""What an article says of the machine and the software that a run had."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from edfa.algorithms.rivals.pyvrp_peer import PyVRP
from edfa.search.algorithm import Algorithm


def describe_machine(algorithm: Algorithm) -> str:
    return _description(("numba", "NumPy", "PyVRP") if isinstance(algorithm, PyVRP) else ("numba", "NumPy"))


@cache
def _description(packages: tuple[str, ...]) -> str:
    """The hardware, a semicolon, and the software."""
    software = [f"Python {platform.python_version()}", *(f"{name} {version(name)}" for name in packages)]
    return f"{_processor()}, {os.cpu_count()} cores, {platform.system()}; {', '.join(software)}"


def _processor() -> str:
    with suppress(OSError):  # on Linux, `platform` knows only the architecture
        if match := re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text()):
            return " ".join(match[1].split())
    return platform.processor() or platform.machine()

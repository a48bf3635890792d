"""Plotly figures of one run, or of an experiment. The functions in `__all__` are public.

The modules beside them make each figure as a plain dictionary, and need no Streamlit.
"""

from importlib import import_module
from typing import Any

__all__ = [
    "convergence",
    "critical_difference",
    "performance_profile",
    "routes",
    "spread",
    "sweep",
    "targets_reached",
    "time_to_target",
    "timeline",
]


def __getattr__(name: str) -> Any:
    """Import the figures on first use. They need pandas, which the dashboard's first page must not wait for."""
    if name in __all__:
        return getattr(import_module("edfa.plots.figures"), name)
    raise AttributeError(f"module 'edfa.plots' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

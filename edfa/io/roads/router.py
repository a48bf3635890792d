"""What is asked of OSRM, whether it is a server or runs in this process. Its replies are plain JSON either way."""

from collections.abc import Sequence
from typing import Any, Protocol

Coordinates = Sequence[Sequence[float]]  # longitude and latitude


class TooBigError(Exception):
    """The router takes no table of that size."""


class Router(Protocol):
    title: str  # to begin a sentence with
    most_cells: int  # of a table, as far as is known

    @property
    def identity(self) -> str:
        """Under which its answers are cached."""

    def table(self, coordinates: Coordinates, sources: list[int], destinations: list[int]) -> Any: ...

    def route(self, coordinates: Coordinates) -> Any:
        """None if no road joins them."""

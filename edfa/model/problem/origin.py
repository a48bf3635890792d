"""The cells of the table that an instance was read from, for the drivers' sheets."""

from typing import NamedTuple


class StopTable(NamedTuple):
    header: list[str]
    rows: dict[str, tuple[int, list[str]]]  # by a stop's id: its row's number, and its cells
    columns: dict[str, str]  # from field to header, of those that were used
    is_benchmark: bool  # its file has the format of one

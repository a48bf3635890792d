"""A matrix's gaps: the other half of a triangle, and pairs of stops with no road between them."""

import numpy as np

from edfa.io.interpret.options import Options, Reading
from edfa.model.arrays import Floats
from edfa.model.errors import InstanceError
from edfa.model.words import counted, listing

_LARGEST = 1e15  # above it, an entry is a router's way to write no road
_MOST_STEPS = 10**9  # for all detours: the gaps times the stops, in each round


def fill_gaps(matrices: list[Floats], ids: list[str], options: Options, reading: Reading) -> None:
    """In place. Detours are chosen by the first matrix."""
    if not matrices:
        return
    for values in matrices:
        own = values.diagonal()
        # Some programs write a huge number there, but then no other entry is 0.
        if ((own > 0) & (values == 0).any(axis=1)).any():
            reading.warn("The matrix is not 0 from a stop to itself. Are its rows and columns in the same order?")
        np.fill_diagonal(values, 0)
        _complete_triangle(values, reading)
        blank = np.isnan(values)
        if not blank.any():
            continue
        start, end = np.unravel_index(blank.argmax(), blank.shape)
        others = f", nor for {counted(blank.sum() - 1, 'other pair')}" if blank.sum() > 1 else ""
        gap = f"The matrix has no entry from {ids[start]} to {ids[end]}{others}."
        if not options.get("missing_legs"):
            text = f"{gap} Is there no road, or is it the same as the way back?"
            reading.ask("missing_legs", text, "no-road")
            return
        if options.get("missing_legs") == "way-back":
            values[blank] = values.T[blank]
            reading.warn(f"{gap} The way back was taken for it.")
    has_no_road = ~(matrices[0] < _LARGEST) | ~(matrices[-1] < _LARGEST)
    if has_no_road.any():
        for values in matrices:
            values[has_no_road] = np.inf
        _take_detours(matrices, ids, reading)


def _complete_triangle(values: Floats, reading: Reading) -> None:
    """If every pair is given one way only, with a blank or a 0 the other way."""
    pairs = len(values) * (len(values) - 1) // 2
    blank, zero = np.isnan(values), values == 0
    if blank.sum() == pairs and not (blank & blank.T).any():
        values[blank] = values.T[blank]
        reading.notes.append("The matrix is a triangle, so each leg is the same both ways.")
    elif pairs > 1 and (zero | zero.T).all() and (~zero).sum() > pairs / 2:
        values[zero] = values.T[zero]
        reading.warn("Half of the matrix is 0, so it was read as a triangle: each leg is the same both ways.")


def _take_detours(matrices: list[Floats], ids: list[str], reading: Reading) -> None:
    """Where there is no road, a vehicle can still drive past another stop."""
    first, examples, steps = matrices[0], list[str](), 0
    gaps = np.argwhere(np.isinf(first))
    count = len(gaps)
    while len(gaps):
        steps += len(gaps) * max(len(first), 1000)
        if steps > _MOST_STEPS:
            raise InstanceError(f"The matrix has no road for {count:,} pairs of stops, which are too many to go round.")
        for start, end in gaps:
            via = (first[start] + first[:, end]).argmin()
            for values in matrices:
                values[start, end] = values[start, via] + values[via, end]
            if len(examples) < 5 and np.isfinite(first[start, end]):
                examples.append(f"from {ids[start]} to {ids[end]} past {ids[via]}")
        left = gaps[np.isinf(first[gaps[:, 0], gaps[:, 1]])]
        if len(left) == len(gaps):
            cut_off = np.flatnonzero(np.isinf(first[0]) | np.isinf(first[:, 0]))
            raise InstanceError(
                f"The matrix has no road that joins the depot and {listing(ids[stop] for stop in cut_off)}. "
                "Correct the position and make the matrix again, or remove the stop."
            )
        gaps = left
    reading.warn(f"The matrix has no road for {counted(count, 'leg')}. A detour is counted: {listing(examples)}.")

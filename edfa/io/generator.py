"""Generates random stops, as a table that the reader takes like any other."""

import numpy as np

from edfa.io.text.csv_cells import csv_text

_DAY, _SERVICE, _CAPACITY = 1000, 10, 200


def random_table(customers: int, clustering: float, tightness: float, seed: int) -> str:
    """`clustering` is the share of customers in clusters. `tightness` is 0 for all-day windows, 1 for short ones."""
    rng = np.random.default_rng(seed)
    points = rng.uniform(0, 100, (customers, 2))
    centres = rng.uniform(12, 88, (max(2, round(customers**0.5 / 2)), 2))
    clustered = (centres[rng.integers(len(centres), size=customers)] + rng.normal(0, 4, (customers, 2))).clip(0, 100)
    points = np.where(rng.random((customers, 1)) < clustering, clustered, points).round(1)
    drive = np.ceil(np.hypot(*(points - 50).T))
    last_start = _DAY - _SERVICE - drive
    middle, half = rng.uniform(drive, last_start), _DAY * 0.015**tightness
    opens, closes = np.floor(middle - half).clip(0), np.minimum(np.ceil(middle + half), last_start)
    demands = rng.integers(5, 36, customers)
    rows: list[list[object]] = [[0, 50, 50, 0, 0, _DAY, 0, _CAPACITY]]
    rows += [
        [k + 1, *points[k].tolist(), int(demands[k]), int(opens[k]), int(closes[k]), _SERVICE, ""]
        for k in range(customers)
    ]
    return csv_text(["id", "x", "y", "demand", "opens", "closes", "service", "capacity"], rows)

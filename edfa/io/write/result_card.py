"""Writes a result as HTML that needs no script, so that any notebook can show it."""

from html import escape

import numpy as np

from edfa.io.records import best_known
from edfa.model.explain.paths import basis_text
from edfa.model.explain.plan_text import figures_text
from edfa.search.result import SearchResult, not_served_first

_SIZE, _MARGIN = 320, 8  # pixels


def result_card(result: SearchResult) -> str:
    instance, best = result.instance, result.best
    heading = f"{instance.name}: {not_served_first(result)}{figures_text(instance, best)}"
    lines = [f"{result.algorithm}, seed {result.seed}, stopped after {result.seconds:.2f} s: {result.stop_reason}."]
    lines.append(basis_text(instance))
    if record := best_known(instance, result.objective):
        lines.append(f"Best known: {record}.")
    lines += [f"Warning: {warning}" for warning in result.warnings]
    return f"<div><b>{escape(heading)}</b><br>{'<br>'.join(map(escape, lines))}<br>{_map(result)}</div>"


def _map(result: SearchResult) -> str:
    points = result.instance.plane * [1, -1]
    points = (points - points.min(axis=0)) / (np.ptp(points, axis=0).max() or 1) * _SIZE + _MARGIN
    shapes = []
    for number, trip in enumerate(result.trips):
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points[[visit.stop for visit in trip.visits]])
        shapes.append(f'<polyline points="{path}" fill="none" stroke="hsl({number * 137 % 360},65%,48%)"/>')
    shapes += [f'<circle cx="{x:.1f}" cy="{y:.1f}" r="1.8" fill="currentColor"/>' for x, y in points[1:]]
    for x, y in points[result.instance.depots]:
        shapes.append(f'<rect x="{x - 4:.1f}" y="{y - 4:.1f}" width="8" height="8" fill="currentColor"/>')
    width, height = points.max(axis=0) + _MARGIN
    return f'<svg width="{width:.0f}" height="{height:.0f}" role="img" aria-label="The routes">{"".join(shapes)}</svg>'

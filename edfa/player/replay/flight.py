"""Places the fireflies in a plane. The distance between two is about the number of legs in which their plans differ.

The first swarm is laid out by classical scaling. Each later one starts where its members were, and takes a few steps
of stress majorisation (de Leeuw 1977), so that the picture moves only as the plans do.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from edfa._kernels.layout import majorise
from edfa.model.arrays import Floats
from edfa.search.swarm import NOBODY, Swarm, brightest_first, has_changed, leg_distances

_STEPS, _STEPS_FOR_NEWCOMERS = 5, 40
_ITERATIONS = 30
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)  # between successive directions, so that none repeats


class Layout(NamedTuple):
    points: Floats  # in legs
    mean_apart: float  # in legs, over all pairs of members: the swarm's diversity
    brightest_apart: float  # the same among the brightest quarter


def lay_out(swarm: Swarm, earlier: tuple[Swarm, Layout] | None, parents: Sequence[int]) -> Layout:
    """`parents` has, for each member, the member of the `earlier` swarm that it continues, or NOBODY."""
    if earlier and not has_changed(swarm, earlier[0]):
        return earlier[1]
    if len(swarm) == 1:
        return Layout(_place_lone_plan(swarm, *earlier) if earlier else np.zeros((1, 2)), 0.0, 0.0)
    apart = leg_distances(swarm, swarm)
    known = [member for member, parent in enumerate(parents) if parent != NOBODY]
    if earlier is None or len(known) < 2:
        points, steps = _classical_scaling(apart), _STEPS_FOR_NEWCOMERS
    else:
        nearest = np.array(known)[apart[:, known].argmin(axis=1)]
        nearest[known] = known
        points = earlier[1].points[np.array(parents)[nearest]]
        steps = _STEPS if len(known) == len(swarm) else _STEPS_FOR_NEWCOMERS
    # Move each point a little, because two equal points have no direction in which to part.
    points = np.ascontiguousarray(points + 1e-3 * _directions(len(swarm)))
    majorise(points, apart, steps, np.zeros_like(points))
    brightest = brightest_first(swarm)[: max(len(swarm) // 4, 2)]
    return Layout(points, _mean_of_pairs(apart), _mean_of_pairs(apart[np.ix_(brightest, brightest)]))


def _mean_of_pairs(apart: Floats) -> float:
    return float(apart.sum() / (len(apart) * (len(apart) - 1)))


def _classical_scaling(apart: Floats) -> Floats:
    """Find two axes by orthogonal iteration. `eigh` would wake BLAS's threads, which then spin for 0.1 s."""
    centred = apart**2 - (apart**2).mean(axis=0)
    products = -(centred - centred.mean(axis=1, keepdims=True)) / 2
    axes = _directions(len(apart))
    for _ in range(_ITERATIONS):
        axes, stretch = np.linalg.qr(products @ axes)
    return axes * np.sqrt(np.abs(stretch.diagonal()))


def _place_lone_plan(lone: Swarm, before: Swarm, layout: Layout) -> Floats:
    """Place a swarm of one plan. It moves as far as its plan has changed, and it stays near the centre."""
    here, length = layout.points[0], leg_distances(lone, before)[0, 0]
    homeward = np.arctan2(-here[1], -here[0]) + _GOLDEN_ANGLE / 8
    return (here + length * np.array([np.cos(homeward), np.sin(homeward)]))[None]


def _directions(count: int) -> Floats:
    angles = np.arange(count) * _GOLDEN_ANGLE
    return np.column_stack([np.cos(angles), np.sin(angles)])

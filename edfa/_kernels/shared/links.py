"""The legs of two plans side by side, from which attraction finds where the plans differ."""

from edfa._kernels.jit import Array, inner, record
from edfa._kernels.problem import DEPOT

# Each customer has one record. The depot's record is written to, but never read.
LINK = record("", "next previous leader_next leader_previous tried changed", "i2")


@inner
def link_plans(links: Array, mover: Array, leader: Array) -> None:
    """Note each customer's successor and predecessor in both plans. A plan is given as a row of next stops."""
    for stop in range(len(links)):
        link = links[stop]
        link.next, link.previous, link.leader_next, link.leader_previous = mover[stop], DEPOT, leader[stop], DEPOT
        link.tried = link.changed = 0
    for stop in range(1, len(links)):
        links[mover[stop]].previous = links[leader[stop]].leader_previous = stop

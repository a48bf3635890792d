"""Attraction for a real fleet: the mover copies whole routes with their vehicles. Single legs gave worse plans."""

from edfa._kernels.fleet.read_plan import ANY_KIND
from edfa._kernels.fleet.walker import FOLLOWING, KIND_OF, FleetWalker
from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.shared.links import link_plans
from edfa._kernels.shared.walker import uniform


@kernel
def take_routes(walker: FleetWalker, mover: Array, leader: Array, routes: int, child: Array) -> int:
    """Write to `child` the mover's plan with up to `routes` neighbouring routes of the leader.

    A route of the mover is dropped once it has lost half of its customers, and the rest become unserved. Return the
    number of affected customers, which `walker.affected` lists.
    """
    links, size = walker.links, len(walker.links)
    link_plans(links, mover[FOLLOWING], leader[FOLLOWING])
    count = 0
    for customer in range(1, size):
        child[FOLLOWING, customer], child[KIND_OF, customer] = customer, mover[KIND_OF, customer]
        link, walker.affected[count] = links[customer], customer
        differs = link.next != link.leader_next or mover[KIND_OF, customer] != leader[KIND_OF, customer]
        count += differs and link.leader_next != customer
    if not count:
        return 0
    stop, changed = as_int(walker.affected[int(uniform(walker) * count)]), 0
    for _ in range(routes):
        while links[stop].leader_previous:
            stop = as_int(links[stop].leader_previous)
        while stop:
            child[FOLLOWING, stop], child[KIND_OF, stop] = leader[FOLLOWING, stop], leader[KIND_OF, stop]
            links[stop].changed, walker.affected[changed] = 1, stop
            changed, stop = changed + 1, as_int(links[stop].leader_next)
        stop = _next_customer_to_take(walker)
        if not stop:
            break
    for first in range(1, size):
        if links[first].previous == 0:
            changed = _keep_rest_of_route(walker, first, changed, child)
    return changed


@inline
def _losses(links: Array, first: int) -> tuple[int, int]:
    """Return how many customers were taken from the mover's route that starts at `first`, and how many it had."""
    taken, size, stop = 0, 0, first
    while stop:
        taken, size, stop = taken + as_int(links[stop].changed), size + 1, as_int(links[stop].next)
    return taken, size


@inline
def _next_customer_to_take(walker: FleetWalker) -> int:
    """Draw a customer that the leader serves, and whose route in the mover has lost many. Return 0 if none is left."""
    links, best = walker.links, (0.0, 0)
    for first in range(1, len(links)):
        if links[first].previous == 0:
            taken, size = _losses(links, first)
            stop = first if taken else 0
            while stop:
                urgency = taken / size * (1 + uniform(walker))
                if urgency > best[0] and not links[stop].changed and links[stop].leader_next != stop:
                    best = (urgency, stop)
                stop = as_int(links[stop].next)
    return best[1]


@inline
def _keep_rest_of_route(walker: FleetWalker, first: int, changed: int, child: Array) -> int:
    """Keep what is left of a mover's route if that is over half of it. Return the new number of affected customers."""
    links = walker.links
    taken, size = _losses(links, first)
    last, stop = 0, first
    while stop:
        if not links[stop].changed:
            if 2 * taken < size:
                child[FOLLOWING, stop] = 0
                if last:
                    child[FOLLOWING, last] = stop
                elif taken:
                    child[KIND_OF, stop] = ANY_KIND
                last = stop
            if taken:
                walker.affected[changed] = stop
                changed += 1
        stop = as_int(links[stop].next)
    return changed

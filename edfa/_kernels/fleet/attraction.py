"""What one firefly takes from another: some routes, with their vehicles. Single legs gave worse plans here."""

from edfa._kernels.fleet.read_plan import ANY_KIND
from edfa._kernels.fleet.walker import FOLLOWING, KIND_OF, FleetWalker
from edfa._kernels.jit import Array, as_int, inline, kernel
from edfa._kernels.shared.links import link_plans
from edfa._kernels.shared.walker import uniform


@kernel
def take_routes(walker: FleetWalker, mover: Array, leader: Array, routes: int, heir: Array) -> int:
    """Write the mover's plan with up to so many of the leader's routes to `heir`, each next to those before it.

    A route of the mover's is given up once it has lost half of its customers, and the others become orphans. Returns
    how many customers were affected, whom `walker.affected` lists.
    """
    links, size = walker.links, len(walker.links)
    link_plans(links, mover[FOLLOWING], leader[FOLLOWING])
    count = 0
    for customer in range(1, size):
        heir[FOLLOWING, customer], heir[KIND_OF, customer] = customer, mover[KIND_OF, customer]
        differs = (
            links[customer].next != links[customer].leader_next or mover[KIND_OF, customer] != leader[KIND_OF, customer]
        )
        walker.affected[count] = customer
        count += differs and links[customer].leader_next != customer
    if not count:
        return 0
    stop, changed = as_int(walker.affected[int(uniform(walker) * count)]), 0
    for _ in range(routes):
        while links[stop].leader_previous:
            stop = as_int(links[stop].leader_previous)
        while stop:
            heir[FOLLOWING, stop], heir[KIND_OF, stop] = leader[FOLLOWING, stop], leader[KIND_OF, stop]
            links[stop].changed, walker.affected[changed] = 1, stop
            changed, stop = changed + 1, as_int(links[stop].leader_next)
        stop = _most_robbed(walker)
        if not stop:
            break
    for first in range(1, size):
        if links[first].previous == 0:
            changed = _keep_remains(walker, first, changed, heir)
    return changed


@inline
def _losses(links: Array, first: int) -> tuple[int, int]:
    """How many customers of the mover's route were taken, and how many it had."""
    taken, size, stop = 0, 0, first
    while stop:
        taken, size, stop = taken + as_int(links[stop].changed), size + 1, as_int(links[stop].next)
    return taken, size


@inline
def _most_robbed(walker: FleetWalker) -> int:
    """A customer who is left on a route that has lost many, and whom the leader serves. 0 if there is none."""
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
def _keep_remains(walker: FleetWalker, first: int, changed: int, heir: Array) -> int:
    links = walker.links
    taken, size = _losses(links, first)
    last, stop = 0, first
    while stop:
        if not links[stop].changed:
            if 2 * taken < size:
                heir[FOLLOWING, stop] = 0
                if last:
                    heir[FOLLOWING, last] = stop
                elif taken:
                    heir[KIND_OF, stop] = ANY_KIND
                last = stop
            if taken:
                walker.affected[changed] = stop
                changed += 1
        stop = as_int(links[stop].next)
    return changed

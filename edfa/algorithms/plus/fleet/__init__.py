"""EDFA+ for a real fleet.

1. `serving` finds room for the stops that matter most. If vehicles count, it then tries to use fewer of them.
2. `cooling` lets each firefly anneal that plan in a way of its own.
3. `meeting` lets them take routes from each other, with their vehicles.

To even out hours, the last two phases are run a second time, under an objective that charges for long days.
"""

from collections.abc import Generator
from dataclasses import replace

from edfa.algorithms.plus.fleet.cooling import cool, swarm_size
from edfa.algorithms.plus.fleet.meeting import meet
from edfa.algorithms.plus.fleet.moves import FleetPool, FleetPosition
from edfa.algorithms.plus.fleet.serving import save_vehicles, serve
from edfa.algorithms.plus.settings import PlusSettings
from edfa.model.plan.objective import Objective
from edfa.search.fleet_plan import Rows, rows_of
from edfa.search.run import Run
from edfa.search.swarm import Swarm

_BEFORE_BALANCING = 0.6  # the share of the budget that is spent before the hours are evened out
_BALANCE_WEIGHT = 8.0  # a day that is 10% too long is charged 8 * 0.1 ** 2, or 8%, of a mean route's cost


def search_fleet(run: Run, settings: PlusSettings) -> Generator[Swarm, None, None]:
    balances = run.instance.rules.balance
    with FleetPool(run, _BEFORE_BALANCING if balances else 1.0) as pool:
        start = rows_of(run.instance, run.start.routes, run.start.driven_by) if run.start else pool.problem.nobody
        best = yield from serve(pool, start, settings.fleet_patience)
        best = yield from save_vehicles(pool, best, settings.fleet_patience)
        best = yield from _shorten(pool, best.rows, settings, run.objective.counted_vehicles(best.vehicles))
    if balances and not run.finished:
        run._unbalanced, run.objective = best.plan, _balancing(run.objective, best)
        with FleetPool(run, 1.0) as pool:
            yield from _shorten(pool, best.rows, settings, best.vehicles)


def _shorten(
    pool: FleetPool, rows: Rows, settings: PlusSettings, most_vehicles: int
) -> Generator[Swarm, None, FleetPosition]:
    start = pool.own_moves().position_at(rows)
    pool.measure_speed(start)
    size = swarm_size(pool, settings.population)
    meets = settings.population != 1 and settings.attraction > 0
    positions = yield from cool(pool, start, size, most_vehicles, meets)
    return (yield from meet(pool, positions, size, most_vehicles, settings.attraction, settings.spacing))


def _balancing(objective: Objective, best: FleetPosition) -> Objective:
    routes = max(best.vehicles, 1)
    target = sum(best.account.durations) / routes or 1.0
    route_value = objective.value(best.distance, best.account._replace(forfeits=0.0)) / routes
    return replace(objective, target_duration=target, balance_weight=_BALANCE_WEIGHT * route_value / target**2)

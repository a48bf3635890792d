"""A real fleet's rules within an instance's JSON. A value that is the usual one is left out, and no limit is null."""

import math
from typing import Any

from edfa.model.problem.rules import FleetRules, Needs
from edfa.model.problem.vehicles import Break, Vehicle

Document = dict[str, Any]


def rules_document(rules: FleetRules) -> Document:
    return {
        "load_names": rules.load_names,
        "other_depots": rules.other_depots,
        "priorities": rules.priorities,
        "late_cost": rules.late_cost,
        "max_late": _finite(rules.max_late),
        "balance": rules.balance,
        **({"priority_points": rules.priority_points} if rules.priority_points else {}),
        "vehicles": [_unusual(vehicle) for vehicle in rules.vehicles],
        "needs": [_unusual(needs) for needs in rules.needs],
    }


def rules_of(document: Document) -> FleetRules:
    late_cost = document["late_cost"]
    return FleetRules(
        vehicles=tuple(Vehicle(**_read(fields)) for fields in document["vehicles"]),
        needs=tuple(Needs(**_read(fields)) for fields in document["needs"]),
        load_names=_texts(document["load_names"]),
        other_depots=int(document["other_depots"]),
        priorities=_texts(document["priorities"]),
        late_cost=None if late_cost is None else float(late_cost),
        max_late=_limit(document["max_late"]),
        balance=bool(document["balance"]),
        priority_points=tuple(map(int, document.get("priority_points", ()))),
    )


def _unusual(record: Vehicle | Needs) -> Document:
    usual = record._field_defaults
    return {
        name: _finite(value) for name, value in record._asdict().items() if name not in usual or value != usual[name]
    }


def _finite(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_finite(part) for part in value]
    return None if value == math.inf else value


def _limit(value: Any) -> float:
    return math.inf if value is None else float(value)


def _limits(values: Any) -> tuple[float, ...]:
    return tuple(map(_limit, values))


def _texts(values: Any) -> tuple[str, ...]:
    return tuple(map(str, values))


_READERS: dict[str, Any] = {
    **dict.fromkeys(("number", "start", "priority", "site"), int),
    **dict.fromkeys(("name", "driver"), str),
    **dict.fromkeys(("other_capacities", "other_demands", "pickups"), _limits),
    "always_rests": bool,
    "end": lambda end: None if end is None else int(end),
    "rest": lambda values: Break(*_limits(values)),
    "skills": _texts,
    "windows": lambda windows: tuple((float(opens), _limit(closes)) for opens, closes in windows),
    "vehicles": lambda numbers: tuple(map(int, numbers)),
}


def _read(fields: Document) -> Document:
    return {name: _READERS.get(name, _limit)(value) for name, value in fields.items()}

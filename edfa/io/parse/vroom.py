"""Parse VROOM's input into a table of stops and a table of vehicles. Its seconds become minutes."""

import json
import math

import numpy as np

from edfa.io.parse.grid import Row
from edfa.io.parse.matrices.entries import Matrix
from edfa.io.parse.sheet import Sheet
from edfa.io.parse.vroom_keys import Item, refusals_of
from edfa.io.parse.vroom_rules import USUAL_PER_HOUR, VroomRules
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import require_size
from edfa.model.problem.rules import MAX_LOAD_KINDS
from edfa.model.words import shortened

_DAY, _UNIX_TIME = 86_400, 10**9  # in seconds; a time after _UNIX_TIME is a date


def is_vroom(text: str) -> bool:
    return '"vehicles"' in text and ('"jobs"' in text or '"shipments"' in text) and '"edfa-instance"' not in text[:200]


def parse_vroom(text: str, most_customers: int) -> Sheet:
    try:
        document = json.loads(text, parse_float=_int_or_float, object_hook=_without_nulls)
        return _Problem(document, most_customers).sheet()
    except InstanceError:
        raise
    except KeyError as error:
        raise InstanceError(f"VROOM's input lacks {error}.") from None
    except (TypeError, ValueError, IndexError, AttributeError, ArithmeticError, RecursionError) as error:
        raise InstanceError(f"VROOM's input is damaged: {shortened(str(error), 200)}.") from None


def _int_or_float(text: str) -> float:
    """Return 3.0 as 3, since scripts may write an id or an index as a float."""
    return int(float(text)) if float(text).is_integer() else float(text)


def _without_nulls(item: Item) -> Item:
    return {key: value for key, value in item.items() if value is not None}


class _Problem:
    def __init__(self, document: Item, most_customers: int) -> None:
        self._document, self._jobs, self._vehicles = document, document.get("jobs", []), document["vehicles"]
        if not self._vehicles:
            raise InstanceError("VROOM's input has no vehicles.")
        self._refusals = refusals_of(document)
        require_size(len(self._jobs), most_customers)
        self._has_priorities = any(job.get("priority") for job in self._jobs)
        self._has_costs = any("costs" in vehicle for vehicle in self._vehicles)
        self._depots: dict[str, Item] = {}  # by their place, as JSON
        self._loads = max(len(vehicle.get("capacity", [])) for vehicle in self._vehicles)
        if self._loads > MAX_LOAD_KINDS:
            raise InstanceError(f"There are {self._loads} kinds of load, and the limit is {MAX_LOAD_KINDS}.")
        windows = [vehicle["time_window"] for vehicle in self._vehicles if "time_window" in vehicle]
        windows += [window for job in self._jobs for window in job.get("time_windows", [])]
        first = min((opens for opens, _ in windows if opens > _UNIX_TIME), default=0)
        self._origin = first // _DAY * _DAY

    def sheet(self) -> Sheet:
        fleet = _table([self._vehicle_row(vehicle) for vehicle in self._vehicles])
        places = [*self._depots.values(), *self._jobs]
        rows = [{"id": depot["id"], "type": "depot"} for depot in self._depots.values()]
        rows += [self._job_row(job) for job in self._jobs]
        if all("location" in place for place in places):
            for row, place in zip(rows, places, strict=True):
                row["lon"], row["lat"] = map(_cell, place["location"])
        sheet = _table(rows)
        sheet.fleet_sheet, sheet.first_priority, sheet.router_matrices = fleet, "highest", self._matrices(places)
        if self._origin:
            sheet.date = str(np.datetime64(int(self._origin), "s").astype("datetime64[D]"))
            sheet.notes.append(f"The windows are Unix times. All times are given in UTC, on {sheet.date}.")
        sheet.refusals, sheet.opening = self._refusals, 0.0
        sheet.finish = VroomRules(
            has_costs=self._has_costs,
            has_free_vehicle=any(not any(_costs(vehicle).values()) for vehicle in self._vehicles),
            setups={str(job["id"]): job["setup"] / 60 for job in self._jobs if job.get("setup")},
            matrix_rows={str(one["id"]): one["location_index"] for one in places if sheet.router_matrices},
        ).apply
        return sheet

    def _job_row(self, job: Item) -> dict[str, str]:
        row = {"id": str(job["id"]), "name": str(job.get("description", ""))}
        delivery = job.get("delivery", [] if "pickup" in job else job.get("amount", []))
        for title, amounts in (("demand", delivery), ("pickup", job.get("pickup", []))):
            if amounts and len(amounts) != self._loads:
                kinds = f"{len(amounts)} kinds of load"
                raise InstanceError(f"Job {row['id']} has {kinds}, but the vehicles have {self._loads}.")
            row |= self._by_load(title, amounts or [0.0] * self._loads * (title == "demand"))
        row["service (min)"] = _cell((job.get("service", 0) + job.get("setup", 0)) / 60)
        row["window (min)"] = "; ".join(map(self._window, job.get("time_windows", [])))
        row["skills"] = "; ".join(map(str, job.get("skills", [])))
        if self._has_priorities:
            row["priority"] = _cell(job.get("priority", 0))
        return row

    def _vehicle_row(self, vehicle: Item) -> dict[str, str]:
        row = {"vehicle": str(vehicle.get("description") or vehicle["id"])}
        row |= self._by_load("capacity", vehicle.get("capacity", []))
        row |= {"start": self._depot(vehicle, "start"), "end": self._depot(vehicle, "end")}
        if row["start"] == "none":
            raise InstanceError(f"Vehicle {row['vehicle']} has no start, but routes without one are not supported.")
        if "time_window" in vehicle:
            row["shift (min)"] = self._window(vehicle["time_window"])
        for rest in vehicle.get("breaks", []):
            row["break minutes"] = _cell(rest.get("service", 0) / 60)
            windows = rest.get("time_windows") or [vehicle.get("time_window", [0, math.inf])]
            row["break window (min)"] = self._window(windows[0])
        if "max_tasks" in vehicle:
            row["max stops"] = _cell(vehicle["max_tasks"])
        if "max_distance" in vehicle:
            row["max km"] = _cell(vehicle["max_distance"] / 1000)
        if self._has_costs:
            costs = _costs(vehicle)
            row |= {"fixed cost": _cell(costs["fixed"]), "hour cost": _cell(costs["per_hour"])}
            row["cost per km"] = _cell(costs["per_km"]) if costs["per_km"] else ""
        return row | {"skills": "; ".join(map(str, vehicle.get("skills", [])))}

    def _by_load(self, title: str, amounts: list[float]) -> dict[str, str]:
        return {f"{title} {k}" if self._loads > 1 else title: _cell(one) for k, one in enumerate(amounts, start=1)}

    def _depot(self, vehicle: Item, end: str) -> str:
        keys = {end: "location", f"{end}_index": "location_index"}
        place = {name: vehicle[key] for key, name in keys.items() if key in vehicle}
        if not place:
            return "none"
        return str(self._depots.setdefault(json.dumps(place), place | {"id": f"depot {len(self._depots) + 1}"})["id"])

    def _window(self, window: list[float]) -> str:
        return " to ".join(_cell(max(seconds - self._origin, 0) / 60) for seconds in window)

    def _matrices(self, places: list[Item]) -> dict[str, Matrix]:
        profile = self._vehicles[0].get("profile", "car")
        given = self._document["matrices"][profile] if "matrices" in self._document else {}
        if "matrix" in self._document:
            given = {"durations": self._document["matrix"]}
        found = {}
        for kind, key, unit in (("time", "durations", "seconds"), ("distance", "distances", "metres")):
            if key in given:
                indexes, values = [place["location_index"] for place in places], np.array(given[key], float)
                if min(indexes) < 0 or values.ndim != 2 or max(indexes) >= min(values.shape):
                    raise InstanceError(f"A location_index lies outside the matrix of {key}.")
                found[kind] = Matrix(values[np.ix_(indexes, indexes)], unit, from_router=True)
        return found


def _costs(vehicle: Item) -> dict[str, float]:
    return {"fixed": 0, "per_hour": USUAL_PER_HOUR, "per_km": 0} | vehicle.get("costs", {})


def _cell(value: float) -> str:
    """Write a number with all its digits. Exactly three decimals could be taken for thousands, so write four."""
    return np.format_float_positional(float(value), min_digits=4 if value % 1 else 0).removesuffix(".")


def _table(rows: list[dict[str, str]]) -> Sheet:
    header = list(dict.fromkeys(title for row in rows for title, cell in row.items() if cell))
    return Sheet("VROOM", header, [Row(k, [row.get(one, "") for one in header]) for k, row in enumerate(rows, 1)])

"""Reads a user's own best-known results, called records, and puts them in place of the published ones."""

import logging
import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import replace

import pandas as pd

from edfa.experiments.analysis import summary
from edfa.experiments.results.sheet import ResultSheet
from edfa.experiments.run.design import Design
from edfa.io.parse.grid import read_table
from edfa.io.records import BestKnown, records_by_name
from edfa.io.text.files import read_bytes
from edfa.io.text.headers import TOTAL, words_of
from edfa.model.errors import InputError
from edfa.model.problem.rounding import rounding_of
from edfa.model.words import listing, quoted

Records = dict[str, BestKnown]  # by the instance's name in capitals
RecordSource = str | os.PathLike[str] | Mapping[str, float | tuple[int, float]]

_WORDS = {
    "instance": {"instance", "name", "problem"},
    "vehicles": {"vehicles", "nv", "routes"},
    "distance": {"distance", "td", "cost", "length", "bks"},
}


def records_from(source: RecordSource) -> Records:
    if not isinstance(source, Mapping):
        return read_records(read_bytes(source))
    pairs = {name: value if isinstance(value, tuple | list) else (math.nan, value) for name, value in source.items()}
    return {name.upper(): _record(pair[0], pair[1], f"The record for {quoted(name)}") for name, pair in pairs.items()}


def read_records(data: bytes) -> Records:
    """Read a table with the columns instance and distance, and also vehicles if the objective counts them."""
    sheet = ResultSheet(read_table(data).grid, None)
    columns = {field: _column(sheet.header, field) for field in _WORDS}
    if columns["instance"] is None or columns["distance"] is None:
        titles = listing(sheet.header)
        raise InputError(f"Best-known results need the columns instance and distance. There are {titles}.")
    vehicles = [math.nan] * len(sheet.rows) if columns["vehicles"] is None else sheet.numbers(columns["vehicles"])
    rows = zip(sheet.rows, sheet.texts(columns["instance"]), vehicles, sheet.numbers(columns["distance"]), strict=True)
    records: Records = {}
    for row, name, count, distance in rows:
        if not math.isnan(distance) and not TOTAL.match(name):
            record = _record(count, distance, f"Row {row.number}")
            if records.setdefault(name.upper().removesuffix(".TXT").removesuffix(".VRP"), record) != record:
                raise InputError(f"Row {row.number}: {quoted(name)} has a different best-known result above.")
    return records


def design_with_records(design: Design, records: Records) -> Design:
    roundings = {instance.name: rounding_of(instance) for instance in design.instances}
    return replace(design, records=_matching_records(records, roundings, design.objective == "distance"))


def runs_with_records(runs: pd.DataFrame, records: Records) -> pd.DataFrame:
    roundings = dict(zip(runs["instance"], runs["rounding"], strict=True))
    runs = runs.copy()
    for name, record in _matching_records(records, roundings, summary.is_by_distance(runs)).items():
        figures = [record.vehicles or math.nan, record.distance]
        runs.loc[runs["instance"] == name, ["best_known_vehicles", "best_known_distance"]] = figures
    return runs


def coverage_note(records: Records, names: Iterable[str]) -> str:
    """Name the instances without a record, and then also the unused records, because a name may be misspelt."""
    names = list(dict.fromkeys(names))
    if not (lacking := [name for name in names if name.upper() not in records]):
        return ""
    note = f"Your best-known results have no figure for {listing(lacking)}, so any published one is used."
    unused = [name for name in records if name not in map(str.upper, names)]
    return f"{note} They name {listing(unused, 5)}, which the experiment does not." if unused else note


def _column(header: list[str], field: str) -> int | None:
    found = [column for column, title in enumerate(header) if _WORDS[field] & set(words_of(title))]
    if field == "distance":  # A title such as "BKS vehicles" is not a distance.
        found = [column for column in found if not _WORDS["vehicles"] & set(words_of(header[column]))]
    if len(found) > 1:
        raise InputError(f"Which column is the {field}: {listing(header[column] for column in found)}? Keep only one.")
    return found[0] if found else None


def _record(vehicles: float, distance: float, place: str) -> BestKnown:
    if not 0 < distance < math.inf:
        raise InputError(f"{place}: a best-known distance must be above 0, not {distance:g}.")
    if not math.isnan(vehicles) and not (1 <= vehicles < 1e9 and vehicles % 1 == 0):
        raise InputError(f"{place}: the vehicles must be a whole number above 0, not {vehicles:g}.")
    return BestKnown(None if math.isnan(vehicles) else int(vehicles), float(distance))


def _matching_records(records: Records, roundings: dict[str, str], by_distance: bool) -> Records:
    """Return the records of the instances in `roundings`. Refuse those for another objective or rounding."""
    fitting = {name: records[name.upper()] for name in roundings if name.upper() in records}
    if not fitting:
        raise InputError(f"The best-known results are for {listing(records, 3)}, and none for {listing(roundings, 3)}.")
    if note := coverage_note(records, roundings):
        logging.getLogger("edfa").warning(note)
    if not by_distance and (lacking := [name for name, record in fitting.items() if record.vehicles is None]):
        raise InputError(
            f"Fewer vehicles are better here, but the best known for {listing(lacking, 3)} has no vehicles."
        )
    for objective, rounding in (("vehicles", "none"), ("distance", "tenths")):
        published = records_by_name(objective, rounding)
        are_published = all(
            name.upper() in published and published[name.upper()].distance == record.distance
            for name, record in fitting.items()
        )
        differs = by_distance != (objective == "distance") or not set(roundings.values()) & {rounding, ""}
        if are_published and differs:
            raise InputError(
                f"These are the published records for the objective {objective} and the rounding {rounding}, "
                "and so no mark for these runs."
            )
    return {name: record._replace(vehicles=None) for name, record in fitting.items()} if by_distance else fitting

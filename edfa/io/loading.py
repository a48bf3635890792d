"""`edfa.load`, which reads an instance from files or by the name of a benchmark."""

import inspect
import logging
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from edfa.io import samples
from edfa.io.locating import terminal_progress, with_sure_positions
from edfa.io.parse.fleet_table import parse_fleet
from edfa.io.parse.sheet import Sheet
from edfa.io.reader import interpret, parse
from edfa.io.reader.options import LISTS, PAIRS, RULES, Options, answers_help
from edfa.io.reader.questions import UnansweredError
from edfa.io.roads.fetching import Fetcher
from edfa.io.roads.network import Network
from edfa.io.text.files import read_bytes
from edfa.model.errors import InstanceError
from edfa.model.explain.unserved_text import reason_line
from edfa.model.plan.unserved import blocking_stops
from edfa.model.problem.instance import Instance

PathLike = str | os.PathLike[str]

log = logging.getLogger("edfa")


def load(
    source: PathLike,
    *other_files: PathLike,
    columns: Mapping[str, str | None] | None = None,
    ignore: Iterable[str] = (),
    matrix: PathLike | None = None,
    distance_matrix: PathLike | None = None,
    fleet: PathLike | None = None,
    roads: PathLike | None = None,
    geocoder: str | None = None,
    skip_unservable: bool = False,
    **answers: Any,
) -> Instance:
    """Read an instance from a file, or a benchmark instance by its name.

    If the files could mean two things, the error asks about each, and names the argument for the answer. Notes on how
    they were read go to the logger "edfa", at the level INFO. What follows from your answers, such as the orders that
    were left out, is logged as a warning, and is also in the `warnings` of each result.

    Args:
        source: The path of a file, or the name of a benchmark instance, such as "R101", "R101.25" or "C1_4_1".
        other_files: The paths of more tables, such as the customers, the depots or the vehicles, in any order.
        matrix: The path of a matrix of travel times.
        distance_matrix: The path of a matrix of distances.
        fleet: The path of a table of vehicles. It replaces any vehicles that the other files list.
        roads: The address of an OSRM server, which is then sent the stops' positions, or the path of an extract of
            OpenStreetMap, such as "region.osm.pbf". Times, distances and the routes' shapes come from it.
        geocoder: The address of your own Nominatim server, "photon:" and the address of your own Photon server, or
            one of the public servers "photon" and "nominatim". It is sent the address of each row that has no
            position. The public Nominatim gets 4 requests a minute, and at most 100 new addresses; see its policy at
            https://operations.osmfoundation.org/policies/nominatim/.
        skip_unservable: Leave out the stops that no vehicle can serve. The instance's `left_out` names them.
        {answers}

    Raises:
        InstanceError: If a file cannot be read, answers are missing, or an address is doubtful or was not found.
    """
    if unknown := answers.keys() - {*RULES, *PAIRS, *LISTS}:
        raise TypeError(f"load() got an unexpected keyword argument {min(unknown)!r}")
    if answers.get("depot") is not None and not isinstance(answers["depot"], str):  # It is an id or a position.
        depot = answers["depot"]
        answers["depot"] = ",".join(map(str, depot)) if isinstance(depot, Iterable) else str(depot)
    times, distances = (None if path is None else read_bytes(path) for path in (matrix, distance_matrix))
    options = Options(answers | {"columns": columns, "ignore": ignore}, times, distances)
    if fleet is not None:
        options.fleet = parse_fleet(read_bytes(fleet), options.get("encoding"))
    bundled = isinstance(source, str) and samples.is_sample(source)
    if bundled and other_files:
        raise InstanceError(f"{source} is a complete instance, so no other file can be read with it.")
    if bundled and options == Options() and roads is None and not skip_unservable:
        return samples.sample(str(source))
    if not bundled and not os.path.lexists(source):
        raise InstanceError(f"{source} is neither a file nor a benchmark instance such as R101, C101.25 or C1_4_1.")
    files = [] if bundled else [source, *other_files]
    contents = [(Path(file).stem, read_bytes(file)) for file in files]
    parsed = samples.sample(str(source)) if bundled else parse(contents, options)
    with terminal_progress() as progress:
        if roads is not None:  # This comes first, so that a wrong name is reported before any address is sent.
            options.roads = Network(Fetcher(os.fspath(roads), progress))
        if isinstance(parsed, Sheet):
            parsed, options = with_sure_positions(parsed, options, geocoder)
        reading = interpret(parsed, Path(source).stem, options)
    if reading.instance is None:
        raise reading.error or UnansweredError(str(source), reading.questions)
    for line in reading.describe()[bundled:]:  # The first line names the format, which a benchmark does not need.
        log.info(line)
    for warning in reading.instance.warnings:
        log.warning(warning)
    paths = [path for path in (*files, matrix, distance_matrix, fleet) if path is not None]
    instance = reading.instance.with_origin(paths=tuple(map(os.path.abspath, paths)))
    left_out = list(blocking_stops(instance)) if skip_unservable else []
    for stop in left_out:
        log.info("Left out: %s", reason_line(instance, blocking_stops(instance)[stop]))
    left_out += [instance.ids.index(name) for name in sorted(instance.origin.cut_off) if skip_unservable]
    return instance.without(left_out) if left_out else instance


load.__doc__ = inspect.cleandoc(load.__doc__ or "").format(answers="\n    ".join(answers_help()))

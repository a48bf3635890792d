"""Feeds each reader with damaged files, and reports any that crash it or take too long. Not for Windows.

The files start as small ones of each format. An input that gets as far as a new message is kept, and damaged further.
"""

import argparse
import io
import json
import random
import re
import signal
import time
import traceback
import warnings
import zipfile
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from edfa.experiments.analysis import summary, targets
from edfa.experiments.analysis.own_records import read_records
from edfa.experiments.results.build import build
from edfa.experiments.results.mapping import Answers
from edfa.experiments.results.propose import propose
from edfa.experiments.results.runs import is_runs_table
from edfa.io.instance_json import instance_json
from edfa.io.parse.fleet_table import parse_fleet
from edfa.io.parse.plans import parse_plan
from edfa.io.reader import interpret, parse
from edfa.io.reader.options import Options
from edfa.io.reader.questions import UnansweredError
from edfa.io.write.route_sheets import sheets_html
from edfa.model.errors import InputError
from edfa.model.plan.unserved import blocking_stops, impossible_stops
from edfa.model.problem.instance import Instance
from edfa.planning.documents import parse_day_file
from edfa.planning.handing_out import handout_of
from edfa.planning.offers import best_places
from edfa.planning.remainder import Remainder
from edfa.planning.situation import Situation
from tests import (
    test_accounting,
    test_defaults,
    test_fleet_reading,
    test_mapping,
    test_matrices,
    test_reading,
    test_results_tables,
    test_units,
    test_workbooks,
)
from tests.instances import SOLOMON_TEXT, tiny

_SECONDS_EACH = 2  # of a core
_LONGEST_MESSAGE = 5000
_MOST_BYTES = 150_000
_TOKENS = (
    *",;\t|\"' \n-:.#=()[]{}%±/<>0x\\",
    *("", "\r\n", "nan", "inf", "1e308", "-1", "1e-320", "null", "9" * 30, "²", "٣", "#N/A", "25:61", "0930", "1:00"),
    *("depot", "Total", "vehicle", "capacity ", "kg", " t", "Mon", "2031-02-30 08:00", "1935826200", "EOF", "_SECTION"),
)
_ANSWERS: dict[str, list[Any]] = {
    "capacity": [20, 2000],
    "depot": ["48,11", "0", "Yard", "P"],
    "depot_hours": ["7:00-18:00", "22-6"],
    "speed": [30],
    "time_unit": ["hours", "seconds", "hhmm", "days"],
    "service_unit": ["minutes"],
    "small_hours": ["afternoon", "night"],
    "coordinates": ["lon-lat", "plane"],
    "missing_legs": ["no-road", "way-back"],
    "decimal": [","],
    "first_priority": ["lowest"],
    "late_cost": [2],
}


class Target(NamedTuple):
    read: Callable[[bytes, random.Random], object]
    seeds: list[Any]  # text or bytes


def _read_stops(data: bytes, rng: random.Random, others: Sequence[tuple[str, bytes]] = (), **files: Any) -> object:
    answers = {name: rng.choice(values) for name, values in _ANSWERS.items() if rng.random() < 0.2}
    parsed = parse([("stops", data), *others], Options())
    if isinstance(parsed, Instance):
        answers = {}
    elif rng.random() < 0.7:
        answers |= {"capacity": 2000, "speed": 30}
    reading = interpret(parsed, "stops", Options(answers, **files))
    asked = str(UnansweredError("stops", reading.questions)).split("\n")[1:] if reading.questions else []
    if likely := [question for question in reading.questions if question.likely is not None]:
        for question in likely:
            answers = question.answered(answers, question.likely)
        reading = interpret(parsed, "stops", Options(answers, **files))
    if reading.error:
        raise reading.error
    if reading.instance:
        impossible_stops(reading.instance)
    if reading.instance and not blocking_stops(reading.instance):
        parse([("stops", instance_json(reading.instance).encode())], Options())
    return [*asked, *reading.warnings, *reading.describe()[-2:]]


def _read_joined(data: bytes, rng: random.Random) -> object:
    """The damaged file takes the place of one of several."""
    files = [(file.name, file.content) for file in (test_mapping.CUSTOMERS, test_mapping.DEPOT, test_mapping.VANS)]
    files = [("orders", test_mapping.ORDERS.encode()), *rng.sample(files, rng.randint(1, 3))]
    files[rng.randrange(len(files))] = rng.choice(files)[0], data
    return _read_stops(files[0][1], rng, files[1:])


def _read_matrix(data: bytes, rng: random.Random) -> object:
    stops = rng.choice(
        [test_matrices.STOPS.replace("service", "demand,type").replace(",0\n", ",0,depot\n"), test_matrices.PLACED]
    )
    return _read_stops(stops.encode(), rng, (), **{rng.choice(["matrix", "distance_matrix"]): data})


def _read_fleet(data: bytes, rng: random.Random) -> object:
    stops = rng.choice([test_fleet_reading.STOPS, test_fleet_reading.NEEDS])
    return _read_stops(stops.encode(), rng, fleet=parse_fleet(data))


def _read_plan(data: bytes, _: random.Random) -> object:
    instance = tiny().without([2])
    return parse_plan(data, instance).check(instance).violations[:1]


def _read_day(data: bytes, _: random.Random) -> object:
    situation = Situation(parse_day_file(data, 500))
    stop = situation.instance.customers
    if stop not in situation.done(situation.owners.get(stop, 1)):
        best_places(situation, stop)
    Remainder(situation).instance()
    return len(sheets_html(handout_of(situation))) > 0


def _read_results(data: bytes, _: random.Random) -> object:
    proposal = propose(data, Answers())  # Its mapping holds the likely answers, so questions do not end the reading.
    table, notes, *_others = build(proposal.sheet, proposal.mapping)
    notes = [*(question.text for question in proposal.questions), *notes]
    return [notes, len(targets.with_curves(table)), *summary.notes_on(table)] if is_runs_table(table) else notes


def _cases(test: Any) -> list[Any]:
    """The files with which a test is parametrised."""
    return [case[0] if isinstance(case, tuple) else case for case in test.pytestmark[-1].args[1]]


def _targets() -> dict[str, Target]:
    tables = [
        test_accounting.CLEAN,
        test_reading.CITY,
        test_reading.SEMICOLONS,
        test_units.day("09.30", "1:00", "9:00"),
    ]
    tables += _cases(test_accounting.test_what_the_solver_cannot_do_is_asked_about)
    tables += _cases(test_accounting.test_what_has_one_meaning_is_only_noted)
    tables += _cases(test_units.test_demands_and_capacity_come_to_one_unit)
    tables += ['id,gps,window,day\n0,"48,11",8-17,\n1,"48.1,11",9 am to 1 pm,Mon\n']
    sheets, fleet = test_workbooks, [["van", "capacity"], ["A", 9]]
    workbooks = [
        sheets.workbook(lambda sheet: sheet.merge_cells("F3:F4")),
        sheets.workbook(sheets.setting(H1="note", H3="=1+1", H4="#N/A")),
        sheets.workbook(Stops=sheets.STOPS, Times=sheets.TIMES, Vans=fleet, Depot=sheets.STOPS[:2]),
    ]
    matrices = _cases(test_matrices.test_a_routers_times_and_distances)
    matrices += _cases(test_matrices.test_labels_that_are_not_quite_the_ids)
    matrices += _cases(test_matrices.test_a_triangle_is_the_same_both_ways)
    places = [{"location": [11, 48.02]}] * 3
    matrices += [json.dumps({"durations": test_matrices.SECONDS, "sources": places, "destinations": places})]
    results = _cases(test_results_tables.test_the_same_results_in_any_shape)
    results += [data for data, _ in test_results_tables.DOUBTFUL.values()]
    results += ["instance,algorithm,seed,vehicles,distance\nR101,a,1,19,1650.8\nR101,b,1,20,1700\n"]
    results += [Path("tests/stored/store-2/runs.csv").read_bytes()]
    explicit = test_reading.VRPLIB.replace(
        "EXACT_2D", "EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3 4 5 6"
    )
    tables += [test_defaults.NIGHT.format("21:00-7:00"), test_mapping.ORDERS]
    tables += _cases(test_defaults.test_pairs_of_pickup_and_delivery_are_refused_by_name)
    vans = parse_fleet(test_fleet_reading.VANS.encode())
    saved_days = list(Path("tests/stored").glob("days-*/*.json"))
    return {
        "table": Target(_read_stops, tables),
        "joined": Target(_read_joined, [test_mapping.ORDERS, test_mapping.CUSTOMERS.content, test_defaults.SITES]),
        "workbook": Target(_read_stops, workbooks),
        "solomon": Target(_read_stops, [SOLOMON_TEXT, test_reading.ROWS, test_reading.CORDEAU]),
        "vrplib": Target(_read_stops, [test_reading.VRPLIB, test_accounting.VRPLIB, explicit]),
        "pyvrp": Target(_read_stops, [test_fleet_reading.VRPLIB]),
        "fleet": Target(_read_fleet, [test_fleet_reading.VANS, Path("sample_instances/fleet_example.csv").read_text()]),
        "needs": Target(lambda data, rng: _read_stops(data, rng, fleet=vans), [test_fleet_reading.NEEDS]),
        "vroom": Target(_read_stops, [json.dumps(test_fleet_reading.VROOM)]),
        "json": Target(
            _read_stops, [path.read_bytes() for path in Path("tests/stored").glob("*/*.json") if path not in saved_days]
        ),
        "day": Target(_read_day, [path.read_bytes() for path in saved_days]),
        "matrix": Target(_read_matrix, matrices),
        "plan": Target(_read_plan, ["Route #1: 1 2\nRoute #2: 3\nCost 35\n", "van,stop,seq\nA,1,2\nA,3,1\nB,2,1\n"]),
        "results": Target(_read_results, results),
        "records": Target(
            lambda data, _: len(read_records(data)), ["instance,vehicles,distance\nR101,19,1650.8\nC101,10,829\n"]
        ),
    }


def _damaged(data: bytes, rng: random.Random) -> bytes:
    if data.startswith(b"PK"):  # damage one of its parts, or nothing would get past the checksums
        source, file = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
        chosen = rng.choice(
            [name for name in source.namelist() if "sheet" in name or "workbook" in name or "Strings" in name]
        )
        with zipfile.ZipFile(file, "w") as target:
            for name in source.namelist():
                part = source.read(name)
                if name == chosen and (values := list(re.finditer(rb'(?<=[>"])[\w.:]+(?=[<"])', part))):
                    value = rng.choice(values)
                    part = part[: value.start()] + _damaged(value[0], rng) + part[value.end() :]
                target.writestr(name, part)
        return file.getvalue()
    for _ in range(rng.choice([1, 1, 2, 4])):
        pieces = re.split(rng.choice([rb"(\n)", rb"([,;\s])", rb"(\W)"]), data)
        place, token, deed = rng.randrange(len(pieces)), rng.choice(_TOKENS).encode(), rng.random()
        if deed < 0.5:
            pieces[place] = token if deed < 0.3 else pieces[place] + token
        elif deed < 0.7:
            pieces[place] = rng.choice(pieces)
        elif deed < 0.85:
            del pieces[place : place + rng.choice([1, 2, 9])]
        elif deed < 0.97:
            pieces.insert(rng.randrange(len(pieces)), b"".join(pieces[place : place + 2]))
        else:  # a long run, on which a pattern that backtracks would hang
            run = rng.choice([token, b"".join(pieces[place : place + 2])[:200]])
            pieces[place] += run * rng.choice([40, 900, 20_000]) + b"x"
        data = b"".join(pieces)[:_MOST_BYTES]
    return data


class _TooSlow(BaseException):
    pass


def _time_out(*_: object) -> None:
    raise _TooSlow


def _fuzz(name: str, seconds: float, seed: int, folder: Path) -> int:
    """Returns the number of different faults."""
    target, rng, end = _targets()[name], random.Random(seed), time.monotonic() + seconds
    pool = [seed if isinstance(seed, bytes) else seed.encode() for seed in target.seeds]
    seeds, messages, faults, tried = list(pool), set[str](), set[str](), 0
    signal.signal(signal.SIGVTALRM, _time_out)
    warnings.simplefilter("error", RuntimeWarning)
    while time.monotonic() < end:
        data, tried = _damaged(rng.choice(rng.choice([seeds, pool])), rng), tried + 1
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS_EACH)
            try:
                message = str(target.read(data, rng))
            except InputError as error:
                message = str(error)
                assert len(message) < _LONGEST_MESSAGE, "the message is too long"
            finally:
                signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        except (Exception, _TooSlow) as error:
            place = [frame for frame in traceback.extract_tb(error.__traceback__) if "site-" not in frame.filename]
            place = [frame for frame in place if frame.name != "_time_out"]
            fault = f"{type(error).__name__} at {Path(place[-1].filename).name}:{place[-1].lineno}"
            if fault not in faults:
                faults.add(fault)
                path = folder / f"{name}-{len(faults)}"
                folder.mkdir(exist_ok=True)
                path.write_bytes(data)
                print(f"{path}: {fault}: {str(error)[:100]}", flush=True)
            continue
        kind = " ".join(re.findall(r"\b[a-z]{4,}\b", re.sub(r"'[^' ]*'", "", message))[:8])
        if kind not in messages and len(data) < 20_000:
            messages.add(kind)
            pool.append(data)
    print(f"{name}: {tried:,} inputs, {len(messages):,} kinds of outcome, {len(faults)} faults", flush=True)
    return len(faults)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readers", nargs="*", default=list(_targets()), help="By default, all.")
    parser.add_argument("--seconds", type=float, default=600, help="For each reader.")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--out", type=Path, default=Path("fuzz-faults"), help="Where inputs that fail are saved.")
    options = parser.parse_args()
    with ProcessPoolExecutor(options.workers) as pool:
        jobs = [pool.submit(_fuzz, name, options.seconds, options.seed, options.out) for name in options.readers]
    raise SystemExit(any(job.result() for job in jobs))


if __name__ == "__main__":
    main()

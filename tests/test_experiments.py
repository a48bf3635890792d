import os
import re
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from importlib.metadata import version

import pandas as pd
import pytest
from numba.core import event

import edfa
from edfa.cli import main
from edfa.experiments.analysis import summary
from edfa.experiments.publish import reproduction
from edfa.experiments.results import read_results
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.run.design import make_design
from edfa.experiments.store.database import Store
from edfa.io.sqlite_file import StoreError
from edfa.operators import Operators
from edfa.search.algorithm import Algorithm
from edfa.search.budget import Budget
from tests.browser.harness import free_port, wait_for_port
from tests.instances import random_instance

DESIGN = {"instances": ["R101.50", "RC205.50"], "algorithms": ["HR-OF", "FR-HD"], "runs": 25}
COMMAND = ["compare", "--instances", *DESIGN["instances"], "--algorithms", *DESIGN["algorithms"], "--runs", "25"]
REPEATABLE = ["instance", "algorithm", "seed", "vehicles", "distance", "generations", "successors"]


@pytest.fixture(scope="module")
def unbroken(tmp_path_factory):
    edfa.solve(edfa.load("R101.25"), "HR-OF")  # compiled once here, not in each worker
    return edfa.compare(**DESIGN, workers=1, store=tmp_path_factory.mktemp("unbroken") / "runs.sqlite")


def stored_rows(path):
    try:
        with closing(sqlite3.connect(f"file:{path}?mode=ro", uri=True)) as db:
            return db.execute("SELECT problem, setup, seed, seconds FROM runs").fetchall()
    except sqlite3.OperationalError:
        return []


def test_rows_are_those_of_solve_and_load_again(unbroken):
    row = unbroken.iloc[-1]
    best = edfa.solve(edfa.load("RC205.50"), "FR-HD", seed=25).best
    assert (len(unbroken), row["seed"], row["vehicles"], row["distance"]) == (100, 25, best.vehicles, best.distance)
    loaded, notes, *_ = read_results(runs_csv(unbroken).encode())
    pd.testing.assert_frame_equal(loaded, unbroken, check_dtype=False)
    assert not notes


def test_a_killed_experiment_goes_on_to_the_same_rows(unbroken, tmp_path):
    store, out = tmp_path / "runs.sqlite", tmp_path / "runs.csv"
    command = [*COMMAND, "--store", str(store), "--out", str(out)]
    with subprocess.Popen(
        [sys.executable, "-m", "edfa", *command, "--workers", "1"], stderr=subprocess.PIPE
    ) as process:
        while process.poll() is None and not stored_rows(store):
            time.sleep(0.02)
        process.kill()
        process.stderr.read()  # ends only when the worker, which shares it, has gone too
    Store(store)
    before = stored_rows(store)
    assert 0 < len(before) < 100
    assert main([*command, "--workers", "2"]) == 0
    assert set(before) < set(stored_rows(store))
    pd.testing.assert_frame_equal(pd.read_csv(out)[REPEATABLE], unbroken[REPEATABLE])


class Dask:
    """A scheduler on loopback, and any workers that a test adds."""

    def __init__(self, stack, folder):
        self._stack, self._folder, port = stack, folder, free_port()
        self.address = f"tcp://127.0.0.1:{port}"
        self.scheduler = self._start("", "scheduler", "--port", str(port))
        wait_for_port(port, self.scheduler)

    def add_worker(self, cores=None):
        """With `cores`, the worker describes itself as another kind of machine."""
        prelude = f"import os; os.cpu_count = lambda: {cores}" if cores else ""
        return self._start(prelude, "worker", self.address, "--nthreads", "1", "--no-nanny")

    def wait_for_workers(self, count):
        from distributed import Client

        with Client(self.address) as client:
            client.wait_for_workers(count, timeout=60)

    def _start(self, prelude, *arguments):
        command = [sys.executable, "-c", f"{prelude}\nfrom dask.__main__ import main; main()", *arguments]
        command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = self._stack.enter_context(subprocess.Popen(command, cwd=self._folder, stderr=subprocess.DEVNULL))
        self._stack.callback(process.kill)
        return process


@pytest.fixture
def dask(tmp_path):
    with ExitStack() as stack:
        yield Dask(stack, tmp_path)


@pytest.mark.slow
def test_dask_gives_the_same_rows_though_a_worker_is_killed(unbroken, dask):
    workers = [dask.add_worker(), dask.add_worker()]
    dask.wait_for_workers(2)
    killed_at = []

    def kill_one(progress):
        if progress.done and not killed_at:
            workers[0].kill()
            killed_at.append(progress.done)

    runs = edfa.compare(**DESIGN, scheduler=dask.address, on_progress=kill_one)
    assert killed_at[0] < 100
    pd.testing.assert_frame_equal(runs[REPEATABLE], unbroken[REPEATABLE])


@pytest.mark.slow
@pytest.mark.parametrize("limit", [[], ["--seconds", "0.1"]], ids=["no limit", "timed"])
def test_a_scheduler_that_dies_gives_one_message_and_the_finished_runs_are_kept(unbroken, dask, tmp_path, limit):
    dask.add_worker()
    store = tmp_path / "runs.sqlite"
    command = [*COMMAND, "--runs", "500", *limit, "--store", str(store), "--scheduler", dask.address]
    with subprocess.Popen([sys.executable, "-m", "edfa", *command], stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not stored_rows(store):
            time.sleep(0.02)
        dask.scheduler.kill()
        said = process.stderr.read()
    assert process.returncode == 2
    assert f"edfa: The Dask scheduler at {dask.address} has stopped" in said
    assert "Traceback" not in said
    assert stored_rows(store)


@pytest.mark.parametrize("seconds", [None, 0.1])
def test_an_experiment_says_once_that_it_waits_for_workers_and_can_be_stopped(dask, caplog, seconds):
    class StopAtThirdLook(threading.Event):
        looks = 0

        def is_set(self):
            self.looks += 1
            return self.looks >= 3

    runs = edfa.compare(**DESIGN, seconds=seconds, scheduler=dask.address, stop=StopAtThirdLook())
    assert runs.empty
    assert (
        caplog.text.count(
            f"has no workers, so the experiment is waiting. Start workers with: dask worker {dask.address}"
        )
        == 1
    )


@pytest.mark.slow
def test_timed_runs_on_dask_belong_to_one_kind_of_worker(unbroken, dask):
    timed = {"instances": ["R101.25"], "algorithms": ["HR-OF"], "seconds": 0.05}
    edfa.compare(**timed, runs=1)
    dask.add_worker(cores=99)
    assert "99 cores" in edfa.compare(**timed, runs=1, scheduler=dask.address)["machine"][0]

    joined = []
    with pytest.raises(edfa.InputError, match=r"the same kind of machine.*77 cores.*99 cores"):
        edfa.compare(
            **timed,
            runs=2000,
            scheduler=dask.address,
            on_progress=lambda _: joined or joined.append(dask.add_worker(77)),
        )
    store = Store()
    assert store.runs(store.experiments()[0])["machine"].str.contains("99 cores").all()
    with pytest.raises(edfa.InputError, match="the same kind of machine"):
        edfa.compare(**timed, runs=1, scheduler=dask.address)
    assert len(edfa.compare(["R101.25"], ["HR-OF"], runs=4, successors=99, scheduler=dask.address)) == 4


def runs_reused(entry, **limit):
    """How many runs an experiment of one run finds in the store."""
    seen = []
    edfa.compare([random_instance(1)], [entry], runs=1, on_progress=seen.append, **limit)
    return seen[0].done


@dataclass(frozen=True)
class TimedByDefault(Algorithm):
    def default_budget(self, instance):
        return Budget(seconds=0.05)

    def search(self, run):
        yield Operators(run).i1_start()


@pytest.mark.parametrize(
    ("entry", "limit", "reused"),
    [("I1", {"seconds": 0.05}, 0), (TimedByDefault(), {}, 0), ("I1", {"successors": 9}, 1)],
)
def test_only_runs_without_a_time_limit_are_reused_on_another_machine(unbroken, monkeypatch, entry, limit, reused):
    assert [runs_reused(entry, **limit), runs_reused(entry, **limit)] == [0, 1]
    monkeypatch.setattr("platform.node", lambda: "another machine")
    assert runs_reused(entry, **limit) == reused
    store = Store()
    assert [len(store.runs(experiment)) for experiment in store.experiments()] == [1] * (2 - reused)


def test_the_runs_of_another_version_of_pyvrp_are_not_reused(unbroken, monkeypatch):
    assert [runs_reused("PyVRP", successors=9), runs_reused("PyVRP", successors=9)] == [0, 1]
    monkeypatch.setattr(
        "edfa.experiments.run.machine.version", lambda name: "0.1" if name == "PyVRP" else version(name)
    )
    assert runs_reused("PyVRP", successors=9) == 0


def test_seconds_from_different_machines_are_not_compared_without_a_note(unbroken):
    note = "The runs were made on different machines, so their seconds cannot be compared."
    assert note not in summary.notes_on(unbroken)
    assert note in summary.notes_on(unbroken.assign(machine=unbroken["algorithm"] + ", 2 cores, Linux; Python"))


@dataclass(frozen=True)
class Fragile(Algorithm):
    def search(self, run):
        print("noise on standard output")
        if run.instance.customers == 4:
            raise RuntimeError("four is unlucky")
        if run.instance.customers == 5:
            os._exit(1)
        yield Operators(run).i1_start()


def test_a_failing_or_crashing_run_is_recorded_and_the_rest_go_on(unbroken):
    runs = edfa.compare([random_instance(n, n) for n in (4, 5, 6)], {"mine": Fragile(), "I1": "I1"}, runs=1, workers=1)
    assert runs["error"].tolist() == [
        "RuntimeError: four is unlucky",
        "",
        "RuntimeError: the worker process died",
        "",
        "",
        "",
    ]
    notes = " ".join(summary.analyse_runs(runs).notes)
    assert "2 of 6 runs failed" in notes
    assert "a result is missing: random4 and random5" in notes


@dataclass(frozen=True)
class Stuck(Algorithm):
    def search(self, run):
        if run.instance.name == "R101.25":
            re.fullmatch("(a+)+b", "a" * 99)  # which never returns, and keeps the interpreter's lock
        yield Operators(run).i1_start()


@pytest.mark.slow
def test_a_run_that_hangs_is_recorded_as_failed_and_the_rest_go_on(unbroken):
    runs = edfa.compare(["R101.25", "C101.25"], {"stuck": Stuck()}, runs=1, seconds=0.1, workers=1)
    assert runs["error"].tolist() == ["TimeoutError: it went on long after its 0.1 s, and was given up", ""]


@dataclass(frozen=True)
class SlowToCompile(Algorithm):
    def search(self, run):
        if run.budget.seconds > 0.1:  # The warm-up before the run has less time.
            with event.trigger_event("numba:compiler_lock"):
                time.sleep(9)
        yield Operators(run).i1_start()


@pytest.mark.slow
def test_compiling_does_not_count_as_hanging(unbroken):
    assert edfa.compare(["R101.25"], {"slow": SlowToCompile()}, runs=1, seconds=0.2)["error"].tolist() == [""]


@dataclass(frozen=True)
class Prying(Algorithm):
    def search(self, run):
        assert os.path.sameopenfile(0, os.open(os.devnull, os.O_RDONLY)), "a thread waits on standard input"
        signal.raise_signal(signal.SIGINT)
        assert os.getsid(0) == os.getsid(os.getppid()), "its low priority counts only within its parent's session"
        yield Operators(run).i1_start()


@pytest.mark.skipif(os.name != "posix", reason="asks for its session")
def test_a_worker_leaves_standard_input_alone_and_ignores_ctrl_c(unbroken):
    assert edfa.compare(["R101.25"], {"prying": Prying()}, runs=1)["error"].tolist() == [""]


def test_runs_are_keyed_by_content_and_experiments_reopen(unbroken):
    instance = random_instance(1)
    first = edfa.compare([instance], ["I1"], runs=1)
    renamed = edfa.compare([replace(instance, name="=other")], ["mine=I1"], runs=1)
    changed = edfa.compare([replace(instance, capacity=9)], ["I1"], runs=1)
    assert first["seconds"][0] == renamed["seconds"][0] != changed["seconds"][0]
    store = Store()
    experiment = store.experiments()[1]
    stored = store.stored_run(experiment, "=other", "mine", 1)
    assert (stored.instance.digest, stored.best) == (instance.digest, edfa.solve(instance, "I1").best)
    assert store.register(store.design_of(experiment)).id == experiment.id
    assert "'=other" in runs_csv(store.runs(experiment))


def test_a_change_to_the_searchs_source_is_a_new_run(unbroken, monkeypatch):
    def seconds():
        return edfa.compare([random_instance(1)], ["I1"], runs=1)["seconds"][0]

    first, again = seconds(), seconds()
    monkeypatch.setattr("edfa.experiments.store.database.search_digest", lambda: "another")
    assert first == again != seconds()


def test_cancelling_keeps_what_is_finished(unbroken):
    stop = threading.Event()
    runs = edfa.compare(**DESIGN, workers=1, stop=stop, on_progress=lambda progress: progress.done and stop.set())
    assert 0 < len(runs) < 100


@pytest.mark.parametrize("fault", ["text", "truncated", "newer", "foreign"])
def test_an_invalid_store_is_refused_by_name_and_left_untouched(fault, tmp_path):
    path = tmp_path / "precious.sqlite"
    Store(path).register(make_design(["R1"], ["I1"], 1, Budget()))
    if fault in ("text", "truncated"):
        path.write_bytes(b"my notes\n" * 99 if fault == "text" else path.read_bytes()[:-5000])
    else:
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 99" if fault == "newer" else "PRAGMA application_id = 0")
    before = path.read_bytes()
    with pytest.raises(StoreError, match=r"precious\.sqlite .* left untouched"):
        Store(path)
    assert path.read_bytes() == before


def test_a_refused_store_names_the_variable_only_if_the_file_came_from_there(tmp_path, monkeypatch, capsys):
    (tmp_path / "notes").write_text("my notes")
    assert main([*COMMAND, "--store", str(tmp_path / "notes")]) == 2
    assert "Name another file." in capsys.readouterr().err
    monkeypatch.setenv("EDFA_STORE", str(tmp_path / "notes"))
    with pytest.raises(StoreError, match="Name another file with EDFA_STORE"):
        Store()


def test_labels_and_sweeps():
    design = make_design(
        ["c2", "C201"], ["hr-of", "g=HR-OF:gamma=0.5/0.9,population=5", "FR-OF:pool=farthest"], 2, Budget()
    )
    assert list(design.algorithms) == ["HR-OF", "g gamma=0.5", "g gamma=0.9", "FR-OF:pool=farthest"]
    assert design.algorithms["g gamma=0.9"] == edfa.Firefly(gamma=0.9, population=5)
    assert design.size == 8 * 4 * 2
    with pytest.raises(edfa.SettingError, match="two different settings"):
        make_design(["R101"], ["x=I1", "x=HR-OF"], 1, Budget())


def test_the_papers_tables_from_runs_worked_by_hand():
    lines = ["instance,algorithm,seed,vehicles,distance,seconds"]
    for n in range(1, 9):
        for seed in (1, 2):
            lines += [f"C20{n},HR-OF,{seed},3,{600 + 10 * seed},2", f"C20{n},mine,{seed},4,820,1"]
    lines += ["R101,HR-OF,1,20,1700,1", "R101,mine,1,21,1800,1"]
    found = {table.title: table for table in reproduction.paper_tables(read_results("\n".join(lines).encode())[0])}
    results = found["Table 4: Results of HR-OF"]
    c2, r1 = (dict(zip(results.header, row, strict=True)) for row in results.cells())
    assert [c2[key] for key in ("T (s)", "Distance", "SD distance", "Paper distance")] == [
        "16.000",
        "615.000",
        "7.071",
        "666.225",
    ]
    assert (c2["Best known distance"], r1["Paper distance"], r1["SD distance"]) == ("589.859", "–", "–")
    assert found["Table 5: Summary"].cells()[1] == ["C2", "mine", "4.000", "0.250", "–", "820.000", "0.250", "–"]

"""The experiment runner: the paper's experiment, the gain from a second worker, and a large store's page."""

import argparse
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

import edfa
from edfa.experiments.publish.paper import BEST_FIRST
from edfa.experiments.results.runs import runs_csv
from edfa.experiments.run.design import make_design
from edfa.experiments.run.task import Key, Task, perform
from edfa.experiments.store.database import Store
from edfa.search.budget import Budget
from tests.browser.harness import launch, serving


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, help="save the runs of the paper's experiment")
    out = parser.parse_args().out
    edfa.solve(edfa.load("R101"), "HR-OF")
    with TemporaryDirectory() as folder:
        seconds = []
        for runs, workers in ((3, 1), (3, 2), (20, 2)):
            began = time.perf_counter()
            table = edfa.compare(
                ["solomon"], BEST_FIRST, runs=runs, workers=workers, store=Path(folder, f"{runs}-{workers}")
            )
            seconds.append(time.perf_counter() - began)
            print(f"{len(table):,} runs, {workers} workers: {seconds[-1]:.1f} s", flush=True)
        print(f"Two workers are {seconds[0] / seconds[1]:.2f} times as fast as one.")
        if out:
            out.write_text(runs_csv(table), newline="")
        _open_large_store(folder)


def _open_large_store(folder: str) -> None:
    """Each run is stored under 201 seeds: the page's speed does not depend on what the runs found."""
    store, design = Store(Path(folder, "runs.sqlite")), make_design(["solomon"], BEST_FIRST, 201, Budget())
    experiment = store.register(design)
    for instance in experiment.instances:
        for entry in experiment.entries:
            key = Key(instance.problem, entry.setup, 1)
            record = perform(
                Task(key, store.document(instance.document), design.algorithms[entry.label], design.budget)
            )
            store.save([record._replace(key=key._replace(seed=seed + 1)) for seed in range(design.runs)])
    with serving(folder) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.goto(server.url)
        page.wait_for_selector(".edfa-figure svg")
        for visit in ("first", "second", "third"):
            began = time.perf_counter()
            page.goto(f"{server.url}/compare?experiment={experiment.id}", wait_until="commit")
            page.wait_for_function("document.querySelector('.answer')")
            print(f"Verdict on {design.size:,} stored runs, {visit} visit: {time.perf_counter() - began:.1f} s")
            page.wait_for_selector(".edfa-figure svg")


if __name__ == "__main__":
    main()

"""Run algorithms on instances with several seeds, and test the differences. Run it again to go on."""

import argparse
from pathlib import Path

from edfa.cli.common import add_setting, say, show_progress, stop_on_interrupt
from edfa.cli.reading import add_reading_arguments, read_instance
from edfa.experiments.design import RUNS, make_design
from edfa.io.write.saving import require_format, require_no_input, require_writable, write_file
from edfa.search.budget import LIMITS, Budget
from edfa.search.run import WORKERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--instances", nargs="+", required=True, metavar="NAME", help="Names, classes such as R1, 'solomon', or files."
    )
    parser.add_argument(
        "--algorithms",
        nargs="+",
        required=True,
        metavar="NAME",
        help="Names, with any label and settings: HR-OF  small=HR-OF:population=10  HR-OF:gamma=0.8/0.9 (a sweep).",
    )
    add_setting(parser, RUNS, 5)
    for limit in LIMITS:
        add_setting(parser, limit)
    add_setting(parser, WORKERS._replace(help="How many runs at a time (default: one for each core)."))
    parser.add_argument("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    parser.add_argument("--store", type=Path, metavar="FILE", help="Keep runs here, not in your data folder.")
    parser.add_argument("--out", type=Path, metavar="RUNS.csv", help="Save a row for each run, as .csv or .xlsx.")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    # These import pandas, which the other commands need not wait for.
    from edfa.cli.stats import report
    from edfa.experiments import summary, tables
    from edfa.experiments.results.runs import runs_csv, runs_workbook
    from edfa.experiments.runner import run_design
    from edfa.experiments.store import Store

    if options.out:
        require_writable(options.out)
        require_format(options.out, (".csv", ".xlsx"), "The runs")
    budget = Budget(options.generations, options.seconds, options.successors)
    design = make_design(
        options.instances, options.algorithms, options.runs, budget, lambda name: read_instance(name, options)
    )
    store = Store(options.store)
    if options.out:
        require_no_input(options.out, [store.path, *options.instances, options.matrix, options.distance_matrix])
    say(f"{design.size:,} runs, kept in {store.path}")
    with stop_on_interrupt() as stop:
        experiment = run_design(
            design, store, options.workers, options.scheduler, lambda now: show_progress(str(now)), stop
        )
    show_progress("")
    runs = store.runs(experiment)
    if options.out:
        write_file(options.out, runs_workbook(runs) if options.out.suffix.lower() == ".xlsx" else runs_csv(runs))
    if len(runs) < design.size:
        say(f"Stopped after {len(runs):,} of {design.size:,} runs. The same command goes on from there.")
        return 130
    failed = runs[runs["error"] != ""]
    for row in failed.drop_duplicates(["algorithm", "error"]).head(10).itertuples():
        say(f"{row.algorithm} failed on {row.instance} with seed {row.seed}: {row.error}")
    if len(failed) < len(runs):
        blocks = summary.default_blocks(runs)
        print(tables.totals_table(runs).markdown(), end="\n\n")
        print(f"Ranked by vehicles, then distance, over the {blocks}.", end="\n\n")
        print(report(summary.analyse_runs(runs, "both", blocks)))
    return 1 if len(failed) else 0

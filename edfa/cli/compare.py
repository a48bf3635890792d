"""Run algorithms on instances with several seeds, and test the differences. Run it again to resume."""

import argparse
from pathlib import Path

from edfa.cli.algorithm_files import file_of, with_registered_name
from edfa.cli.common import add_setting, printing_the_log, say, show_progress, stop_on_interrupt, warn
from edfa.cli.reading import add_reading_arguments, read_instance
from edfa.experiments.run.design import FIRST_SEED, RUNS, make_design
from edfa.io.write.saving import require_format, require_no_input, require_writable, write_file
from edfa.model.plan.unserved import blocking_stops
from edfa.search.budget import LIMITS, Budget
from edfa.search.run import OBJECTIVE, WORKERS


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--instances",
        nargs="+",
        required=True,
        metavar="NAME",
        help="The problems: names, files, classes such as R1 and R1_2, or sets such as solomon and homberger-200.",
    )
    parser.add_argument(
        "--algorithms",
        nargs="+",
        required=True,
        metavar="NAME",
        help="Names or .py files, with any label and settings: small=HR-OF:population=10, or HR-OF:gamma=0.8/0.9.",
    )
    add_setting(parser, RUNS, 5)
    add_setting(parser, FIRST_SEED, 1)
    add_setting(
        parser, OBJECTIVE._replace(help="What all algorithms minimise. DIMACS uses distance and --rounding tenths.")
    )
    limits = parser.add_argument_group(
        "limits on each run",
        "With a limit, every algorithm runs until that limit, unless its entry states a patience.\n"
        "With no limit, each algorithm stops by its own rule, as in the paper.",
    )
    for limit in LIMITS:
        add_setting(limits, limit)
    parser.add_argument("--best-known", metavar="FILE", help="A table of your own best-known results.")
    add_setting(parser, WORKERS._replace(help="How many runs to make at a time (default: one for each core)."))
    parser.add_argument("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers.")
    parser.add_argument("--store", type=Path, metavar="FILE", help="Keep the runs here, not in your data folder.")
    parser.add_argument("--out", type=Path, metavar="RUNS.csv", help="Save a row for each run, as .csv or .xlsx.")
    add_reading_arguments(parser)


def run(options: argparse.Namespace) -> int:
    # These import pandas, which the other commands need not wait for.
    from edfa.cli.stats import describe
    from edfa.experiments.analysis import summary
    from edfa.experiments.analysis.own_records import design_with_records, records_from
    from edfa.experiments.publish import summary_tables
    from edfa.experiments.results.runs import runs_csv, runs_workbook
    from edfa.experiments.run.runner import run_design
    from edfa.experiments.store.database import Store

    if options.out:
        require_writable(options.out)
        require_format(options.out, (".csv", ".xlsx"), "The runs")
    budget = Budget(options.generations, options.seconds, options.successors)
    design = make_design(
        options.instances,
        [with_registered_name(entry) for entry in options.algorithms],
        options.runs,
        budget,
        lambda name: read_instance(name, options),
        objective=options.objective,
        rounding=options.rounding,
        first_seed=options.first_seed,
    )
    for note in design.notes:
        warn(note)
    for instance in filter(blocking_stops, design.instances):
        warn(f"{instance.name} has stops that no vehicle can serve. To solve without them, give --skip-unservable.")
    if options.best_known:
        with printing_the_log():
            design = design_with_records(design, records_from(options.best_known))
    store = Store(options.store)
    if options.out:
        tables = [options.matrix, options.distance_matrix, options.fleet, options.best_known]
        require_no_input(options.out, [store.path, *options.instances, *tables, *map(file_of, options.algorithms)])
    say(f"{design.size:,} runs, kept in {store.path}")
    with stop_on_interrupt() as stop, printing_the_log():
        workers, scheduler = options.workers, options.scheduler
        experiment = run_design(design, store, workers, scheduler, show_progress, stop, options.command_line)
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
        print(summary_tables.totals_table(runs).markdown(), end="\n\n")
        print(summary.ranking_words(runs, None, blocks), end="\n\n")
        print(describe(summary.analyse_runs(runs, None, blocks)))
    return 1 if len(failed) else 0

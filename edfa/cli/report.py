"""Write all tables and figures of a runs CSV into a folder, with a paragraph of method."""

import argparse
from pathlib import Path

from edfa.cli.common import add_setting, printing_the_log, say, warn
from edfa.cli.stats import NEEDS_RUNS, add_test_arguments, read_table, test_choices
from edfa.experiments.run.design import WITHIN
from edfa.model.errors import InputError
from edfa.model.words import counted

_NO_BROWSER = (
    "No figure was saved as SVG or PDF, since that needs Chrome, Chromium or Edge. Install one, or run "
    "plotly_get_chrome. Until then, report.html has every figure, and saves each as SVG."
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("runs", help="The file from `edfa compare --out`, or from Runs CSV on the Compare page.")
    parser.add_argument(
        "--out", type=Path, required=True, metavar="FOLDER", help="The folder to write the report into."
    )
    parser.add_argument("--best-known", metavar="FILE", help="A table of your own best-known results.")
    add_setting(parser, WITHIN)
    parser.add_argument(
        "--effort", choices=("seconds", "successors"), default="seconds", help="The unit of effort (default: seconds)."
    )
    add_test_arguments(parser)


def run(options: argparse.Namespace) -> int:
    # These import pandas, which the other commands need not wait for.
    from edfa.experiments.analysis import summary
    from edfa.experiments.analysis.own_records import records_from, runs_with_records
    from edfa.experiments.results.runs import is_runs_table
    from edfa.report import images
    from edfa.report.contents import contents_of
    from edfa.report.folder import write_report

    if options.out.is_file():
        raise InputError(f"{options.out} is a file, and --out names a folder.")
    runs, notes, *_ = read_table(options.runs, options)
    if not is_runs_table(runs):
        raise InputError(NEEDS_RUNS)
    if options.best_known:
        with printing_the_log():
            runs = runs_with_records(runs, records_from(options.best_known))
    for note in notes:
        say(note)
    choices = test_choices(options) | {"by": options.by, "blocks": options.blocks}
    contents = contents_of(runs, options.within, options.effort, **choices)
    try:
        drawn = images.draw(contents.pictures)
    except images.NoBrowserError:
        drawn = {}
        warn(_NO_BROWSER)
    write_report(contents, drawn, options.out, [options.runs, options.best_known])
    for note in summary.notes_on(runs):
        warn(note)
    tables = counted(sum(len(section.tables) for section in contents.sections), "table")
    print(
        f"Wrote {tables} and {counted(len(contents.pictures), 'figure')}. "
        f"Open {options.out / 'report.html'}, or run pdflatex on report.tex in that folder."
    )
    return 0

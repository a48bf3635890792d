"""Test whether algorithms differ, from a runs CSV or any table of their results on several problems."""

import argparse
import json
from dataclasses import asdict, fields
from typing import TYPE_CHECKING, Any, get_args

from edfa.cli.common import say
from edfa.io.text.files import read_bytes
from edfa.model.errors import InputError, as_flags

if TYPE_CHECKING:
    from edfa.experiments.analysis.statistics.findings import Analysis
    from edfa.experiments.results.build import Results

NEEDS_RUNS = (
    "A report needs a row for each run, with the columns instance, algorithm, vehicles and distance. "
    "For any other table, use edfa stats."
)
_ROLES = "problem, algorithm, measure, run, result or ignored"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", help="A CSV, TSV or xlsx file.")
    parser.add_argument("--measure", metavar="NAME", help='What to rank by, such as cost or "gap, then seconds".')
    way = parser.add_mutually_exclusive_group()
    way.add_argument("--higher-is-better", action="store_const", const=True, help="Rank high values first.")
    way.add_argument(
        "--lower-is-better", action="store_const", const=False, dest="higher_is_better", help="Rank low values first."
    )
    parser.add_argument("--repeated", choices=("runs", "problems"), help="What equally named rows stand for.")
    parser.add_argument("--all-pairs", action="store_true", help="Also test every pair, with Holm's correction.")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="Print one JSON object.")
    output.add_argument("--latex", action="store_true", help="Print the tables as LaTeX.")
    runs = add_test_arguments(parser)
    runs.add_argument("--paper", action="store_true", help="Print the paper's Tables 1 to 8 from these runs.")


def add_test_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Add the flags that `edfa report` has too. Return the group of flags that apply only to a runs CSV."""
    parser.add_argument("--algorithms", nargs="+", metavar="NAME", help="The algorithms to test (default: all).")
    parser.add_argument("--alpha", type=float, default=0.05, help="The significance level (default: 0.05).")
    parser.add_argument(
        "--control", metavar="NAME", help="Holm's test compares the others with this (default: the best)."
    )
    parser.add_argument("--pair", nargs=2, metavar="NAME", help="The pair for Wilcoxon's test (default: the best two).")
    parser.add_argument(
        "--ties", choices=("drop", "split"), default="drop", help="How Wilcoxon's test treats ties (default: drop)."
    )
    parser.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help="The decimal mark in numbers such as 1,234."
    )
    parser.add_argument("--sheet", metavar="NAME", help="The sheet of a workbook that holds the results.")
    parser.add_argument("--columns", nargs="+", default=[], metavar="TITLE=ROLE", help=f"A role is {_ROLES}.")
    parser.add_argument("--leave-out", nargs="+", metavar="ROW", help="The numbers of all rows to leave out, or none.")
    runs = parser.add_argument_group("for a runs CSV")
    runs.add_argument(
        "--by", choices=("both", "vehicles", "distance"), help="What to rank by (default: the objective)."
    )
    runs.add_argument(
        "--blocks",
        choices=("classes", "instances"),
        help="What counts as one problem (default: instances, except in the paper's own experiment).",
    )
    return runs


def test_choices(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("alpha", "control", "pair", "ties")}


def read_table(path: str, options: argparse.Namespace) -> "Results":
    """Read a table as the flags say. Its open questions end in one message, which has a flag for each."""
    from edfa.experiments.results import read_results
    from edfa.experiments.results.mapping import Answers, QuestionsError, Role

    answers: dict[str, Any] = {one.name: getattr(options, one.name, None) for one in fields(Answers)}
    answers["columns"] = dict(text.rpartition("=")[::2] for text in options.columns)
    if not set(answers["columns"].values()) <= set(get_args(Role)):
        raise InputError(f"--columns takes TITLE=ROLE, where the role is {_ROLES}.")
    if options.leave_out:
        if not all(row == "none" or (row.isdecimal() and len(row) < 10) for row in options.leave_out):
            raise InputError("--leave-out takes the numbers of rows, or the word none.")
        answers["leave_out"] = [int(row) for row in options.leave_out if row != "none"]
    try:
        return read_results(read_bytes(path), **answers)
    except QuestionsError as error:
        if not all(hasattr(options, question.argument) for question in error.questions):
            raise InputError(NEEDS_RUNS) from None  # A runs CSV never asks for a flag that `report` lacks.
        lines = [f"{text}\n  The likely answer is: {_flag(name, likely)}" for name, text, likely in error.questions]
        raise InputError("\n".join(lines)) from None


def _flag(argument: str, value: Any) -> str:
    if isinstance(value, bool):
        return "--higher-is-better (or --lower-is-better)" if value else "--lower-is-better (or --higher-is-better)"
    return as_flags({argument: value or "none"})


def run(options: argparse.Namespace) -> int:
    # These import pandas, which the other commands need not wait for.
    from edfa.experiments.analysis import summary
    from edfa.experiments.publish import paper, reproduction, summary_tables
    from edfa.experiments.results.runs import is_runs_table

    results = read_table(options.table, options)
    table = results.table
    for note in results.notes:
        say(note)
    choices = test_choices(options) | {"all_pairs": options.all_pairs}
    if options.paper and (options.json or not is_runs_table(table)):
        raise InputError("--paper needs a runs CSV, and cannot be combined with --json.")
    if is_runs_table(table):
        if options.higher_is_better:
            raise InputError("In a runs CSV, fewer vehicles and a shorter distance are better.")
        blocks = options.blocks or summary.default_blocks(table)
        if not options.paper:
            say(summary.ranking_words(table, options.by, blocks))
        analysis = summary.analyse_runs(table, options.by, blocks, **choices)
    else:
        analysis = results.analyse(**choices)
    shown = reproduction.paper_tables(table) if options.paper else summary_tables.analysis_tables(analysis).values()
    if options.json:
        print(json.dumps(asdict(analysis), allow_nan=False))
    elif options.latex:
        print("\n".join(one.latex() for one in shown))
        for note in analysis.notes:
            say(note)
    elif options.paper:
        print("\n\n".join([reproduction.RESULTS_LEGEND, *(one.markdown() for one in shown), *paper.DISAGREEMENTS]))
    else:
        print(describe(analysis))
    return 0


def describe(analysis: "Analysis") -> str:
    from edfa.experiments.analysis.statistics.verdicts import direction_text, verdict_lines
    from edfa.experiments.publish.summary_tables import analysis_tables

    tables = [table.markdown() for table in analysis_tables(analysis).values()]
    answer = analysis.answer and f"{analysis.answer} {direction_text(analysis)}"
    return "\n\n".join(filter(None, [answer, *analysis.notes, *verdict_lines(analysis), *tables]))

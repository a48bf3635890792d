"""Test a runs CSV, or any table of algorithms' results on several problems, long or wide."""

import argparse
import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from edfa.cli.common import say, warn
from edfa.io.text.files import read_bytes
from edfa.model.errors import InputError
from edfa.model.words import counted, listing

if TYPE_CHECKING:
    from edfa.experiments.statistics.findings import Analysis


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("table", help="A CSV, TSV or xlsx file.")
    parser.add_argument("--measure", metavar="NAME", help="What to rank by, if each algorithm has several figures.")
    parser.add_argument("--higher-is-better", action="store_true", help="As for an accuracy. By default lower is.")
    parser.add_argument("--all-pairs", action="store_true", help="Also test every pair, with Holm's correction.")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="Print one JSON object.")
    output.add_argument("--latex", action="store_true", help="Print the tables as LaTeX.")
    runs = add_test_arguments(parser)
    runs.add_argument("--paper", action="store_true", help="Print the paper's Tables 1 to 8 from these runs.")


def add_test_arguments(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """Those that `report` has too. Returns the group of those that only a runs CSV takes."""
    parser.add_argument(
        "--algorithms", nargs="+", default=[], metavar="NAME", help="Those to test (default: all that seem to be)."
    )
    parser.add_argument("--alpha", type=float, default=0.05, help="The significance level (default: 0.05).")
    parser.add_argument("--control", metavar="NAME", help="Holm's control (default: the best-ranked).")
    parser.add_argument("--pair", nargs=2, metavar="NAME", help="Wilcoxon's pair (default: the best two).")
    parser.add_argument(
        "--ties", choices=("drop", "split"), default="drop", help="What Wilcoxon's test does with them (default: drop)."
    )
    parser.add_argument("--decimal", choices=(".", ","), metavar="MARK", help="Settles numbers such as 1,234.")
    runs = parser.add_argument_group("for a runs CSV")
    runs.add_argument(
        "--by", choices=("both", "vehicles", "distance"), help="What to rank by (default: the objective)."
    )
    runs.add_argument("--blocks", choices=("classes", "instances"), help="Default: classes if all six are there.")
    return runs


def test_choices(options: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(options, name) for name in ("alpha", "control", "pair", "ties")}


def run(options: argparse.Namespace) -> int:
    # These import pandas, which the other commands need not wait for.
    from edfa.experiments import paper, reproduction, summary, tables
    from edfa.experiments.results import read_results
    from edfa.experiments.results.runs import is_runs
    from edfa.experiments.statistics import analyse

    results = read_results(read_bytes(options.table), options.decimal, options.algorithms, options.measure)
    table = results.table
    for note in results.notes:
        say(note)
    choices = test_choices(options) | {"all_pairs": options.all_pairs}
    if options.paper and (options.json or not is_runs(table)):
        raise InputError("--paper needs a runs CSV, and cannot be combined with --json.")
    if is_runs(table):
        if options.higher_is_better:
            raise InputError("In a runs CSV, fewer vehicles and a shorter distance are better.")
        blocks = options.blocks or summary.default_blocks(table)
        if not options.paper:
            say(summary.ranking_words(table, options.by, blocks))
        analysis = summary.analyse_runs(table, options.by, blocks, **choices)
    else:
        say(f"Tested: {listing(results.algorithms, 30)}, on {counted(len(table), 'problem')}.")
        if results.seems_higher_is_better and not options.higher_is_better:
            warn("Lower is taken to be better, but the headers suggest otherwise. See --higher-is-better.")
        analysis = analyse(table, tiebreak=results.tiebreak, higher_is_better=options.higher_is_better, **choices)
    shown = reproduction.paper_tables(table) if options.paper else list(tables.analysis_tables(analysis).values())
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
    from edfa.experiments.tables import analysis_tables

    parts = list(analysis.notes)
    for name, table in analysis_tables(analysis).items():
        parts += [table.markdown(), analysis.verdicts.get(name, "")]
    return "\n\n".join(filter(None, parts))

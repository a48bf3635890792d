"""Collects a report's text, tables and figures, section by section."""

from typing import Any, NamedTuple

import pandas as pd

from edfa.experiments.analysis import summary, targets
from edfa.experiments.analysis.lead import factor_sentences, lead_sentences
from edfa.experiments.analysis.statistics.verdicts import verdict_lines
from edfa.experiments.publish import method, reproduction, summary_tables
from edfa.experiments.publish.instance_table import instance_table
from edfa.experiments.publish.paper import VARIANTS
from edfa.experiments.publish.printable_table import Table
from edfa.plots import pictures
from edfa.plots.pictures import Picture


class Section(NamedTuple):
    title: str
    paragraphs: list[str]
    tables: dict[str, Table]  # by the name of their files
    pictures: list[Picture]


class Contents(NamedTuple):
    answer: list[str]  # paragraphs that name the winner, if the tests could be made
    method: str
    commands: list[str]
    sections: list[Section]

    @property
    def pictures(self) -> list[Picture]:
        return [picture for section in self.sections for picture in section.pictures]


def contents_of(runs: pd.DataFrame, within: float | None, effort: str, **choices: Any) -> Contents:
    """Build every section that has something to show. `choices` go to `summary.analyse_runs`."""
    summary.require_comparable(runs)
    short = summary.with_short_labels(runs)
    spread = [*pictures.of_spread(short), *pictures.of_instances(short), pictures.of_profile(short)]
    answer, tests = _answer_and_tests(runs, **choices)
    sections = [
        Section("Results", [], {"results": instance_table(short), "totals": summary_tables.totals_table(short)}, []),
        tests,
        Section("Spread", [], {}, spread),
        Section("Settings", [], {}, pictures.of_sweeps(runs)),
        _against_time(short, within, effort),
        _papers_tables(runs),
    ]
    filled = [section for section in sections if section.paragraphs or section.tables or section.pictures]
    return Contents(answer, method.method_paragraph(short), method.recorded(runs, "command"), filled)


def _answer_and_tests(
    runs: pd.DataFrame, by: str | None, blocks: str | None, **choices: Any
) -> tuple[list[str], Section]:
    blocks = blocks or summary.default_blocks(runs)
    short = summary.with_short_labels(runs)
    choices = summary.renamed_choices(choices, dict(zip(runs["algorithm"], short["algorithm"], strict=True)))
    analysis = summary.analyse_runs(short, by, blocks, all_pairs=True, **choices)
    said_in_method = summary.notes_on(short)
    notes = [note for note in analysis.notes if note not in said_in_method]
    paragraphs = [" ".join([summary.ranking_words(runs, by, blocks), *notes]), *verdict_lines(analysis)]
    answer = (
        [analysis.answer, lead_sentences(short, analysis, by), *factor_sentences(analysis)] if analysis.friedman else []
    )
    if len(analysis.ranks) > 2 and analysis.friedman:
        paragraphs.append(
            "The tests can disagree. The test of all pairs is the strictest, because it makes the most comparisons, "
            "and Wilcoxon's test is the least strict. Report the test that you chose before you saw the results."
        )
    figures = (
        [pictures.of_all_pairs(analysis), pictures.of_control(analysis), pictures.of_winners(short, by)]
        if analysis.friedman
        else []
    )
    return answer, Section("Tests", paragraphs, summary_tables.analysis_tables(analysis), figures)


def _against_time(runs: pd.DataFrame, within: float | None, effort: str) -> Section:
    curve_runs = targets.with_curves(runs)
    if curve_runs.empty:
        return Section("Against time", ["These runs have no curves, so there are no figures against time."], {}, [])
    within = targets.default_target(curve_runs) if within is None else within
    return Section(
        "Against time",
        list(filter(None, [targets.coverage_note(curve_runs, runs)])),
        {"time-to-target": summary_tables.target_table(curve_runs, within, effort)},
        [*pictures.of_targets(curve_runs, within, effort), *pictures.of_convergence(curve_runs, effort)],
    )


def _papers_tables(runs: pd.DataFrame) -> Section:
    """Return the section, which is empty unless the runs are those of the paper's four variants."""
    if set(runs["settings"]) != set(VARIANTS) or summary.is_by_distance(runs):
        return Section("", [], {}, [])
    numbered = {f"paper-{number}": table for number, table in enumerate(reproduction.paper_tables(runs), start=1)}
    return Section("The paper's tables", [reproduction.RESULTS_LEGEND], numbered, [])

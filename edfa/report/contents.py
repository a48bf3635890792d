"""What a report holds, section by section."""

from typing import Any, NamedTuple

import pandas as pd

from edfa.experiments.analysis import summary, targets
from edfa.experiments.analysis.statistics.findings import TITLES
from edfa.experiments.publish import method, reproduction, summary_tables
from edfa.experiments.publish.paper import VARIANTS
from edfa.experiments.publish.printable_table import Table
from edfa.experiments.publish.results_by_instance import standard_table
from edfa.plots import pictures
from edfa.plots.pictures import Picture


class Section(NamedTuple):
    title: str
    paragraphs: list[str]
    tables: dict[str, Table]  # by the name of their files
    pictures: list[Picture]


class Contents(NamedTuple):
    method: str
    commands: list[str]
    sections: list[Section]

    @property
    def pictures(self) -> list[Picture]:
        return [picture for section in self.sections for picture in section.pictures]


def contents_of(runs: pd.DataFrame, within: float | None, effort: str, **choices: Any) -> Contents:
    """`choices` are those of `summary.analyse_runs`."""
    summary.require_comparable(runs)
    short = summary.with_short_labels(runs)
    sections = [
        Section("Results", [], {"results": standard_table(short), "totals": summary_tables.totals_table(short)}, []),
        _tests(runs, **choices),
        Section(
            "Spread", [], {}, [*pictures.of_spread(short), *pictures.of_instances(short), pictures.of_profile(short)]
        ),
        Section("Settings", [], {}, pictures.of_sweeps(runs)),
        _against_time(short, within, effort),
        _papers_tables(runs),
    ]
    filled = [section for section in sections if section.paragraphs or section.tables or section.pictures]
    return Contents(method.method_paragraph(short), method.commands(runs), filled)


def _tests(runs: pd.DataFrame, by: str | None, blocks: str | None, **choices: Any) -> Section:
    blocks = blocks or summary.default_blocks(runs)
    analysis = summary.analyse_shortened(runs, by, blocks, all_pairs=True, **choices)
    said_in_method = summary.notes_on(summary.with_short_labels(runs))
    paragraphs = [
        " ".join(
            [summary.ranking_words(runs, by, blocks), *(one for one in analysis.notes if one not in said_in_method)]
        ),
        *(f"{TITLES[test]}: {verdict}" for test, verdict in analysis.verdicts.items()),
    ]
    if len(analysis.ranks) > 2 and analysis.friedman:
        paragraphs.append(
            "The test of all pairs corrects for the most comparisons, that against one control for fewer, and "
            "Wilcoxon's for none, so each can find a difference that the one before does not. Report the one that "
            "you chose before you saw the results."
        )
    figures = [pictures.of_all_pairs(analysis), pictures.of_control(analysis)] if analysis.friedman else []
    return Section("Tests", paragraphs, summary_tables.analysis_tables(analysis), figures)


def _against_time(runs: pd.DataFrame, within: float | None, effort: str) -> Section:
    curved = targets.with_curves(runs)
    if curved.empty:
        return Section("Against time", ["These runs have no curves, so there are no figures against time."], {}, [])
    within = targets.telling_target(curved) if within is None else within
    return Section(
        "Against time",
        list(filter(None, [targets.coverage_note(curved, runs)])),
        {"time-to-target": summary_tables.target_table(curved, within, effort)},
        [*pictures.of_targets(curved, within, effort), *pictures.of_convergence(curved, effort)],
    )


def _papers_tables(runs: pd.DataFrame) -> Section:
    """For the paper's own experiment only."""
    if set(runs["settings"]) != set(VARIANTS) or summary.is_by_distance(runs):
        return Section("", [], {}, [])
    numbered = {f"paper-{number}": table for number, table in enumerate(reproduction.paper_tables(runs), start=1)}
    return Section("The paper's tables", [reproduction.RESULTS_LEGEND], numbered, [])

"""Reads tables of results in two steps: `propose` guesses a mapping, and `build` applies it without guessing."""

from typing import Any

from edfa.experiments.results.build import Results, build
from edfa.experiments.results.mapping import Answers, QuestionsError
from edfa.experiments.results.propose import propose


def read_results(data: bytes, **answers: Any) -> Results:
    """Read a file. Open questions raise a `QuestionsError`, and the fields of `Answers` answer them."""
    proposal = propose(data, Answers(**answers))
    if proposal.questions:
        raise QuestionsError(proposal.questions)
    return build(proposal.sheet, proposal.mapping)

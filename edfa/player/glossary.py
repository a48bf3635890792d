"""The terms that explain themselves on hover or on a tap, in the player and on the pages."""

import re
from html import escape

# Each key is a pattern that Python and JavaScript read in the same way.
GLOSSARY = {
    "firefl(?:y|ies)": "A firefly is one whole plan of routes. The better its plan, the brighter the firefly.",
    "legs?": "A leg is the drive from one stop to the next stop.",
    "successors?": "A successor is a changed copy of a plan. A firefly tries several successors, and keeps one.",
    "generations?": "A generation is one round of the search, in which every plan may change.",
    "seeds?": "The seed decides a run's random numbers. Another seed gives another run.",
    "instances?": "An instance is one problem to solve: a depot, its customers and its vehicles.",
    "time windows?": "A customer's time window is the period in which the visit must start.",
    "heuristic": "A heuristic is a quick rule that builds a good plan, but usually not the best plan.",
    "objective function": "The objective function says which plan is better. Usually that is the plan with fewer "
    "vehicles, and then with the shorter distance.",
    "Hamming distance": "Write the customers of two plans in driving order. Their Hamming distance is the number of "
    "positions at which the two lists differ.",
    "best-known": "The best-known plan is the best plan that anyone has published for this instance.",
    "half random": "Half of the fireflies start from a good plan, which Solomon's insertion heuristic builds. The "
    "other half start from random plans.",
    "fully random": "All fireflies start from random plans.",
    "HR-OF": "HR: half of the fireflies start from good plans, and half at random. OF: a firefly keeps the best of "
    "the changed plans that it tries.",
    "HR-HD": "HR: half of the fireflies start from good plans, and half at random. HD: a firefly keeps the changed "
    "plan that is most similar to a brighter firefly.",
    "FR-OF": "FR: all fireflies start from random plans. OF: a firefly keeps the best of the changed plans that it "
    "tries.",
    "FR-HD": "FR: all fireflies start from random plans. HD: a firefly keeps the changed plan that is most similar to "
    "a brighter firefly.",
    "mean ranks?": "On each problem, the best algorithm gets rank 1, the next gets rank 2, and so on. The mean rank "
    "is the average over all problems.",
    "p(?= [=<])": "If the algorithms were equally good, p is the chance that luck alone would give a difference as "
    "large as this one. Below 0.05 is usually called significant.",
    "significant(?:ly)?": "A difference is significant if luck alone would rarely give one as large.",
    "Friedman's test": "Friedman's test asks whether the algorithms differ at all, by their mean ranks.",
    "Holm's test": "Holm's test asks which algorithms differ from one chosen algorithm. It is stricter when there "
    "are more algorithms.",
    "Wilcoxon's test": "Wilcoxon's test compares only two algorithms. It also counts how large each difference is.",
}
_ANY_TERM = re.compile("|".join(rf"\b({term})\b" for term in GLOSSARY), re.IGNORECASE)


def mark_terms(html: str) -> str:
    """Mark the first use of each term, in text that has no tags. `assets/terms.css` shows the explanations."""
    meanings = dict(enumerate(GLOSSARY.values(), start=1))

    def mark(found: re.Match[str]) -> str:
        meaning = meanings.pop(found.lastindex or 0, None)
        if meaning is None:
            return found[0]
        return f'<span class="edfa-term" tabindex="0" data-meaning="{escape(meaning)}">{found[0]}</span>'

    return _ANY_TERM.sub(mark, html)

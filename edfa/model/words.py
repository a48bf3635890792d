"""Helpers that put numbers and lists of names into a sentence."""

import sys
from collections.abc import Iterable


def counted(number: float, noun: str) -> str:
    """Return words such as "1 vehicle" and "1,200 stops"."""
    return f"1 {noun}" if number == 1 else f"{number:,.12g} {noun}s"


def listing(names: Iterable[object], most: int = 8, longest: int = 80) -> str:
    """Return words such as "a, b and c". Names after the first `most` are only counted."""
    texts = [shortened(str(name), longest) for name in names]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def full_listing(names: Iterable[object]) -> str:
    """Do as `listing` does, but with every name in full, for text that must be complete."""
    return listing(names, sys.maxsize, sys.maxsize)


def named(noun: str, names: Iterable[object], most: int = 30) -> str:
    """Return words such as "row 3" and "rows 3 and 7"."""
    texts = list(names)
    return f"{noun}{'' if len(texts) == 1 else 's'} {listing(texts, most)}"


def shortened(text: str, most: int = 40) -> str:
    """Return the text, with its middle left out if it is longer than `most`."""
    if len(text) <= most:
        return text
    tail = most // 4
    return f"{text[: most - tail - 3]}...{text[-tail:]}"


def quoted(text: str) -> str:
    """Return a user's text in quotes, shortened for a message."""
    return repr(shortened(text))

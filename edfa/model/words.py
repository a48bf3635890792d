"""Numbers and names within a sentence."""

from collections.abc import Iterable


def counted(number: float, noun: str) -> str:
    """Such as "1 vehicle" and "1,200 stops"."""
    return f"1 {noun}" if number == 1 else f"{number:,.12g} {noun}s"


def listing(names: Iterable[object], most: int = 8) -> str:
    """Such as "a, b and c". Those past the first `most` are only counted."""
    texts = [str(name) for name in names]
    if len(texts) > most:
        texts = [*texts[:most], f"{len(texts) - most} more"]
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))

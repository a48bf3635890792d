"""Ids and names that a person or another program has written in their own way."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_WHOLE_NUMBER = re.compile(r"(\d++)(?:[.,]0++)?|\d\.\d++e\+\d\d", re.ASCII)


class IdIndex:
    """An id is found as it stands or, where that is unambiguous, in another case, or 7 as 007 or 7.0."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._exact = {name: place for place, name in enumerate(ids)}
        plain = [plain_id(name) for name in ids]
        counts = Counter(plain)
        self._loose = {name: place for place, name in enumerate(plain) if counts[name] == 1}

    def find(self, name: str) -> int | None:
        """Its place among the ids."""
        return self._exact[name] if name in self._exact else self._loose.get(plain_id(name))


def spelled_alike(names: Sequence[str]) -> list[str]:
    """Each as it was first spelled, so that "Van 1" and "VAN 1" are one."""
    first: dict[str, str] = {}
    return [first.setdefault(_tidy(name), name) for name in names]


def _tidy(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def split_list(cell: str) -> list[str]:
    """Such as "cold; lift", or "['cold', 'lift']" from a program."""
    parts = (" ".join(part.split()).strip("'\"") for part in re.split(r"[;,|/+\n]", cell.strip("[]{}")))
    return list(filter(None, parts))


def plain_id(name: str) -> str:
    name = _tidy(name)
    match = _WHOLE_NUMBER.fullmatch(name) if len(name) < 40 else None
    if not match:
        return name
    return str(int(match[1])) if match[1] else f"{float(name):.15g}"

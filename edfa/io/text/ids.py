"""Match ids and names that a person or another program has spelled a little differently."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

_WHOLE_NUMBER = re.compile(r"(\d++)(?:[.,]0++)?|\d\.\d++e\+\d\d", re.ASCII)


class IdIndex:
    """Finds an id by its exact text. If no other id is then alike, it also ignores case and takes 007 or 7.0 for 7."""

    def __init__(self, ids: Sequence[str]) -> None:
        self._exact = {name: place for place, name in enumerate(ids)}
        plain = [plain_id(name) for name in ids]
        counts = Counter(plain)
        self._loose = {name: place for place, name in enumerate(plain) if counts[name] == 1}

    def find(self, name: str) -> int | None:
        """Return the index of this id, or None."""
        return self._exact[name] if name in self._exact else self._loose.get(plain_id(name))


def spelled_alike(names: Sequence[str]) -> list[str]:
    """Return each name as it was first spelled, so that "Van 1" and "VAN 1" become the same."""
    first: dict[str, str] = {}
    return [first.setdefault(_normalised(name), name) for name in names]


def _normalised(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def split_list(cell: str) -> list[str]:
    """Return the items of a cell such as "cold; lift" or "['cold', 'lift']"."""
    parts = (" ".join(part.split()).strip("'\"") for part in re.split(r"[;,|/+\n]", cell.strip("[]{}")))
    return list(filter(None, parts))


def plain_id(name: str) -> str:
    name = _normalised(name)
    match = _WHOLE_NUMBER.fullmatch(name) if len(name) < 40 else None
    if not match:
        return name
    return str(int(match[1])) if match[1] else f"{float(name):.15g}"

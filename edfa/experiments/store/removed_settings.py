"""Settings that EDFA+ had up to release 0.3, and that stored experiments and challenges may still name."""

import re

from edfa.algorithms import registry
from edfa.algorithms.plus import EdfaPlus

_REMOVED = re.compile(r"[, ](objective|tail_swaps)=[^, ]*")


def without_removed_settings(text: str, settings: str = "") -> str:
    """Drop the removed settings from a stored entry of EDFA+. If `text` is a label, give its `settings` too."""
    known = registry.entries().get((settings or text).partition(":")[0])
    if known is None or not isinstance(known.algorithm, EdfaPlus):
        return text
    name, colon, listed = text.partition(":")
    if not colon:  # A label of a sweep has spaces instead, as in "mine tail_swaps=0.2".
        return _REMOVED.sub("", text)
    kept = _REMOVED.sub("", f",{listed}").removeprefix(",")
    return f"{name}:{kept}" if kept else name

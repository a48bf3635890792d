"""Makes users' text safe for a page or a file name. Most of Streamlit's elements would read it as Markdown."""

import re


def literal(text: str) -> str:
    """Return Markdown that shows `text` as it is, in a code span."""
    text = " ".join(text.split())
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence} {text} {fence}"


def escaped(text: str) -> str:
    """Return Markdown that shows `text` as it is, in the usual font. Invisible joiners prevent automatic links."""
    return re.sub(r"[!-/:-@\[-`{-~]", "\u2060\\\\\\g<0>\u2060", " ".join(text.split()))


def file_stem(text: str) -> str:
    return re.sub(r"[^\w.+-]+", "_", text)[:80].strip("._") or "edfa"

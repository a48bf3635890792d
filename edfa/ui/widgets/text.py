"""Users' text on a page. Most of Streamlit's elements would read it as Markdown."""

import re


def literal(text: str) -> str:
    """Markdown that shows `text` as it is, in a code span."""
    text = " ".join(text.split())
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence} {text} {fence}"


def file_stem(text: str) -> str:
    return re.sub(r"[^\w.+-]+", "_", text)[:80].strip("._") or "edfa"

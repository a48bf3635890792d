"""Read a file's bytes, and decode them to text."""

import os
import re
from typing import NamedTuple

import charset_normalizer

from edfa.model.errors import InstanceError, Remedy

MAX_FILE_MB = 250  # a full matrix for 5,000 customers, at ten characters an entry

# Among all encodings, a guess takes small Windows-1252 tables for something else more often than not.
_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_MOST_CHAOS = 100.0  # no limit; the usual one takes a table of names such as Conceição for noise


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    limit = MAX_FILE_MB * 2**20
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InstanceError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None
    if too_large or len(data) > limit:
        raise InstanceError(f"{path} is larger than the limit of {MAX_FILE_MB} MB.")
    return data


class Decoded(NamedTuple):
    text: str  # with every kind of line end made a newline
    encoding: str


def decode(data: bytes, encoding: str | None = None, code_page: str | None = None) -> Decoded:
    """Decode the bytes in the given encoding, or else in the likeliest of Unicode's encodings and one code page."""
    if encoding is None:
        matches = charset_normalizer.from_bytes(
            data, cp_isolation=[*_UNICODE, code_page or "cp1252"], threshold=_MOST_CHAOS, preemptive_behaviour=False
        )
        # Other text is hardly ever valid UTF-8, yet the guess takes rare Chinese names for Windows-1252.
        match = min(matches, key=lambda match: match.encoding != "utf_8" or b"\0" in data, default=None)
        if match is None:
            fault = "The file is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8."
            raise InstanceError(fault, remedy=Remedy("To name its encoding, such as Cyrillic", {"encoding": "cp1251"}))
        text, encoding = str(match), match.encoding
    else:
        try:
            text = data.decode(encoding)
        except LookupError:
            raise InstanceError(f"There is no encoding {encoding[:40]!r}. Try a name such as cp1251.") from None
        except ValueError as error:
            raise InstanceError(f"The file is not text in {encoding}: {error}.") from None
    if "\0" in text:
        raise InstanceError("The file is not text.")
    text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if "```" in text[:200]:  # pasted from a chat or a wiki
        text = re.sub(r"(?m)^```\w*$", "", text)
    return Decoded(text, encoding)

"""From a file to text, however it was saved."""

import codecs
import os
import re

from edfa.model.errors import InstanceError

MAX_FILE_MB = 250  # a full matrix for 5,000 customers, at ten characters an entry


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


def decode(data: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32, or else Windows-1252, with every kind of line end made a newline."""
    head = data[:200]
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")
    if "\0" in text:
        raise InstanceError("The file is not text.")
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return re.sub(r"(?m)^```\w*$", "", text) if "```" in text[:200] else text  # pasted from a chat or a wiki

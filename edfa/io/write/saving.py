"""Saving a result in the format that the file's ending names."""

import mimetypes
from collections.abc import Callable
from pathlib import Path

from edfa.io.write.geojson import geojson
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.summary import sol_text, summary_json
from edfa.io.write.tables import schedule_csv, schedule_workbook
from edfa.model.errors import InputError
from edfa.model.instance import Instance
from edfa.search.result import SearchResult

WRITERS: dict[str, Callable[[SearchResult], str | bytes]] = {
    ".sol": lambda result: sol_text(result.best),
    ".csv": schedule_csv,
    ".xlsx": schedule_workbook,
    ".html": route_sheets,
    ".geojson": geojson,
    ".json": summary_json,
}


def save(result: SearchResult, path: Path) -> None:
    require_savable(result.instance, path)
    write_file(path, WRITERS.get(path.suffix.lower(), WRITERS[".sol"])(result))


def require_savable(instance: Instance, path: Path) -> None:
    """Refuse a format that a plan of this instance cannot have. An ending that names no format gets `.sol` text."""
    ending = path.suffix.lower()
    if ending == ".geojson" and not instance.units.geographic:
        raise InputError("GeoJSON needs stops with latitude and longitude.")
    # A new table is Python's own, and so the same on every machine.
    if ending not in WRITERS and mimetypes.MimeTypes().guess_type(f"plan{ending}")[0] not in (None, "text/plain"):
        raise InputError(f"A plan cannot be saved as {ending}. Choose from {', '.join(WRITERS)}.")


def require_writable(path: Path) -> None:
    """So as to fail before the work, and not after it."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"Cannot write {path}: {'it is a' if path.is_dir() else 'there is no such'} folder.")


def write_file(path: Path, content: str | bytes) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None

"""Saves a result in the format that the file's ending names, without harm to an existing file."""

import os
import secrets
import shutil
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from pathlib import Path

from edfa.io.write.geojson import geojson
from edfa.io.write.gpx import gpx
from edfa.io.write.handout import Handout
from edfa.io.write.plan_workbook import plan_workbook
from edfa.io.write.route_sheets import route_sheets
from edfa.io.write.summary import sol_text, summary_json
from edfa.io.write.tables import schedule_csv
from edfa.model.errors import InputError
from edfa.model.problem.instance import Instance
from edfa.search.result import SearchResult

WRITERS: dict[str, Callable[[SearchResult], str | bytes]] = {
    **dict.fromkeys((".sol", ".txt"), lambda result: sol_text(result.instance, result.best)),
    ".csv": schedule_csv,
    ".xlsx": lambda result: plan_workbook(Handout.of(result)),
    ".html": route_sheets,
    ".geojson": geojson,
    ".gpx": lambda result: gpx(Handout.of(result)),
    ".json": summary_json,
}
_MAPS = {".geojson": "GeoJSON", ".gpx": "GPX"}


def save(result: SearchResult, path: Path) -> None:
    require_savable(result.instance, path)
    write_file(path, WRITERS[path.suffix.lower() or ".sol"](result))


def require_savable(instance: Instance, path: Path) -> None:
    """Refuse a format that a plan of this instance cannot have, and a file that the instance came from."""
    if (name := _MAPS.get(path.suffix.lower())) and not instance.units.geographic:
        raise InputError(f"{name} needs stops with latitude and longitude.")
    require_no_input(path, instance.origin.paths)
    require_format(path, WRITERS, "A plan")


def require_format(path: Path, endings: Collection[str], subject: str) -> None:
    """Refuse a path that has none of these endings. Only a pipe or a device, such as /dev/stdout, needs no ending."""
    ending = path.suffix.lower()
    is_stream = path.exists() and (path.parent.as_posix() in ("/dev", "/dev/fd") or not path.is_file())
    if ending not in endings and (ending or not is_stream):
        how = f"as {ending}" if ending else "under a name without an ending"
        raise InputError(f"{subject} cannot be saved {how}. Choose from {', '.join(endings)}.")


def require_no_input(path: Path, inputs: Iterable[str | Path | None]) -> None:
    for source in filter(None, inputs):
        with suppress(OSError):  # one of them does not exist
            if path.is_file() and path.samefile(source):
                raise InputError(f"{path} is one of the inputs, and is not written over. Choose another name.")


def require_writable(path: Path) -> None:
    """Refuse a path that cannot be written. Commands call this first, so that they fail before any long work."""
    if os.path.isdir(path) or not os.path.isdir(path.parent):
        raise InputError(f"Cannot write {path}: {'it is a' if os.path.isdir(path) else 'there is no such'} folder.")
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(f"Cannot write {path}: it is read-only.")


def write_file(path: Path, content: str | bytes) -> None:
    """Write the file. An existing file stays as it is until the new one is complete."""
    data = content.encode(errors="backslashreplace") if isinstance(content, str) else content
    require_writable(path)
    try:
        if path.exists() and not path.is_file():  # a pipe, or a device such as /dev/stdout
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".edfa-{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as file:
            if path.exists():
                with suppress(OSError):  # not every disk keeps permissions
                    shutil.copymode(path, draft)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, path)
    finally:
        draft.unlink(missing_ok=True)

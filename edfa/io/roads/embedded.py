"""Runs OSRM in this process, on an extract of OpenStreetMap. It uses no network."""

import hashlib
import importlib.util
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from functools import lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from edfa.io import services
from edfa.io.roads.pieces import Coordinates
from edfa.io.services import Progress, ServiceError
from edfa.model.errors import InstanceError
from edfa.model.words import shortened

_OTHER_WAY = "Or run an OSRM server, as its own Docker image does, and give its address, such as http://localhost:5000."
_DARWIN_OF_MACOS_15 = 24  # The version of the kernel of macOS 15.
_building = threading.Lock()


class EmbeddedOsrm:
    """It has the same methods as `OsrmServer`, and gives the same replies."""

    most_cells = 500 * 500  # Larger tables are split, so that the user sees progress.

    def __init__(self, path: str, progress: Progress = services.no_progress) -> None:
        self._path, self._progress = Path(path).expanduser().absolute(), progress
        self.title = f"The map {self._path.name}"
        if not re.search(r"\.(pbf|osm|osm\.bz2)$", path, re.I):
            raise InstanceError(
                f"{path} is neither a server's address, such as http://localhost:5000, nor a map's file, such as "
                "region.osm.pbf."
            )
        if not self._path.is_file():
            raise InstanceError(f"There is no file {path}.")
        if importlib.util.find_spec("osrm") is None:
            raise InstanceError(f"{_how_to_install()} {_OTHER_WAY}")

    @property
    def identity(self) -> str:
        try:
            status = self._path.stat()
            return _digest(self._path, status.st_size, status.st_mtime_ns)
        except OSError as error:
            raise ServiceError(f"Cannot read {self._path}: {error.strerror}.") from None

    def table(self, coordinates: Coordinates, sources: list[int], destinations: list[int]) -> Any:
        import osrm

        options = {"sources": sources, "destinations": destinations, "annotations": ["duration", "distance"]}
        try:
            return _as_json(self._engine().Table(osrm.TableParameters(**options, **_point_options(coordinates))))
        except RuntimeError as error:
            raise ServiceError(f"{self.title} gave no times: {shortened(str(error), 200)}") from None

    def route(self, coordinates: Coordinates) -> Any:
        import osrm

        options = {"geometries": "geojson", "overview": "full", "continue_straight": False}
        try:
            return _as_json(self._engine().Route(osrm.RouteParameters(**options, **_point_options(coordinates))))
        except RuntimeError:
            return None

    def _engine(self) -> Any:
        folder = services.cache_folder() / "graphs" / self.identity
        with _building:
            if not folder.is_dir():
                try:
                    self._build(folder)
                except OSError as error:
                    raise ServiceError(f"Cannot build the road graph in {folder.parent}: {error.strerror}.") from None
        return _loaded(folder)

    def _build(self, folder: Path) -> None:
        """Build the graph in a temporary folder first, so that an interrupted build is never taken for a whole one."""
        import osrm

        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            draft, name = Path(scratch, "graph"), self._path.name.lower()
            draft.mkdir()
            extract = draft / ("map.osm.pbf" if name.endswith(".pbf") else f"map{name[name.rindex('.osm') :]}")
            shutil.copyfile(self._path, extract)  # OSRM writes its files beside the extract.
            profile = Path(osrm.__file__).parent / "share" / "profiles" / "car.lua"
            steps: list[list[str | Path]] = [["extract", "-p", profile, extract], ["contract", draft / "map.osrm"]]
            for done, arguments in enumerate(steps):
                self._progress("Building the road graph, which happens once for each map", done, len(steps))
                run = subprocess.run([sys.executable, "-m", "osrm", *arguments], capture_output=True, check=False)
                if run.returncode:
                    lines = re.sub(r"\x1b\[[\d;]*m", "", run.stderr.decode(errors="replace")).split("\n")
                    cause = next((line.strip() for line in reversed(lines) if line.strip()), "it ran out of memory")
                    raise ServiceError(f"OSRM can make no road graph of {self._path.name}: {shortened(cause, 200)}")
            extract.unlink()
            with suppress(OSError):  # Another process may have finished the graph first.
                draft.rename(folder)


def _how_to_install() -> str:
    if sys.platform == "win32":
        return "Routing on a map's file needs osrm-bindings, which has no current wheel for Windows."
    if platform.system() == "Darwin" and (
        platform.machine() != "arm64" or int(platform.release().partition(".")[0]) < _DARWIN_OF_MACOS_15
    ):
        return "Routing on a map's file needs osrm-bindings, which on a Mac needs macOS 15 or later and Apple silicon."
    if sys.version_info < (3, 12):
        return (
            "Routing on a map's file needs osrm-bindings, which has no wheel for Python 3.11. "
            'With Python 3.12 or later, install it with pip install ".[roads]".'
        )
    return 'Routing on a map\'s file needs an extra. Install it with pip install ".[roads]".'


@lru_cache(maxsize=8)
def _digest(path: Path, _size: int, _changed: int) -> str:
    with path.open("rb") as file:
        return f"{hashlib.file_digest(file, 'sha256').hexdigest()[:24]}-{version('osrm-bindings')}"


@lru_cache(maxsize=1)
def _loaded(folder: Path) -> Any:
    import osrm

    try:
        return osrm.OSRM(storage_config=str(folder / "map.osrm"), algorithm="CH", use_shared_memory=False)
    except RuntimeError:
        raise ServiceError(
            f"The road graph in {folder} is damaged. Delete that folder, and it is built again."
        ) from None


def _point_options(coordinates: Coordinates) -> dict[str, Any]:
    return {"coordinates": [(lon, lat) for lon, lat in coordinates], "generate_hints": False}


def _as_json(value: Any) -> Any:
    """Convert the bindings' own types for JSON objects and arrays into dictionaries and lists."""
    kind = type(value).__name__
    if kind == "Object":
        return {key: _as_json(value[key]) for key in value}
    return [_as_json(value[index]) for index in range(len(value))] if kind == "Array" else value

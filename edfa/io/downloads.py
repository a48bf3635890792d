"""Fetches Gehring and Homberger's larger instances, once, and checks each against its SHA-256."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

import platformdirs

from edfa.io.bundle import SAMPLES
from edfa.model.errors import InstanceError

_SOURCE = (
    "https://raw.githubusercontent.com/rogalski-wmii-uni-lodz-pl/vrp-benchmarks/"
    "862f79812f621750135406ce4b5bf3f8b6c3f778/instances/GehringHomberger/"
)
CHECKSUMS = SAMPLES / "downloads.txt"

ProgressBar = Callable[[list[str]], Iterable[str]]  # It yields the names, and shows the progress.


def folder() -> Path:
    return Path(os.environ.get("EDFA_INSTANCES") or platformdirs.user_cache_path("edfa", appauthor=False) / "instances")


def find(name: str) -> Path | None:
    """Return the instance's file if it is on disk. Other sites publish the files with names in capitals."""
    spellings = (f"{name.lower()}.txt", f"{name.upper()}.TXT", f"{name.upper()}.txt")
    return next((folder() / spelling for spelling in spellings if (folder() / spelling).is_file()), None)


def _terminal_bar(names: list[str]) -> Iterable[str]:
    from tqdm import tqdm

    return tqdm(names, "Downloading instances", unit="file", leave=False)


def fetch(names: list[str], progress_bar: ProgressBar = _terminal_bar) -> None:
    if not names:
        return
    import pooch  # slow to import

    pooch.get_logger().setLevel("WARNING")
    source = pooch.create(folder(), os.environ.get("EDFA_INSTANCES_URL") or _SOURCE)
    source.load_registry(CHECKSUMS)
    for name in progress_bar(names):
        file = f"{name.lower()}.txt"
        try:
            source.fetch(file, downloader=pooch.HTTPDownloader())
        except (OSError, ValueError) as error:
            raise InstanceError(
                f"{name.upper()} is not bundled, and could not be downloaded: {_cause(error)}. "
                f"Get {source.get_url(file)} some other way, and save it as {folder() / file}"
            ) from None


def _cause(error: Exception) -> str:
    if not isinstance(error, OSError):  # Every failure of the network or the disk is an OSError.
        return "what arrived has the wrong checksum"
    if (response := getattr(error, "response", None)) is not None:
        return f"the server answered with status {response.status_code}"
    if isinstance(error, OSError) and error.strerror:
        return f"its folder cannot be written ({error.strerror})"
    return "the server cannot be reached"

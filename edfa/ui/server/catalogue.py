"""Lists and opens the instances that a viewer can choose: benchmarks and uploads. A key is never used as a path."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import streamlit as st

from edfa.algorithms import registry
from edfa.io import downloads, samples
from edfa.io.sqlite_file import StoreError
from edfa.model.errors import InstanceError
from edfa.model.problem.instance import Instance
from edfa.ui.server import viewers
from edfa.ui.upload.solvable import Solvable, solvable
from edfa.ui.upload.store import FILE, UploadStore

INSTANCE_HELP = (
    "An instance is one problem to solve. The list has your uploads, and the benchmarks of Solomon and of Gehring and "
    "Homberger. In C the customers are in clusters, in R they are at random places, and RC is a mix. Class 1 has a "
    "short day and small vehicles, and class 2 a long day and large vehicles. Type to search."
)
_PREFIX = "upload-"
_SAVED_PREFIX = f"{_PREFIX}saved-"  # followed by the id of a version in the store of uploads
_UPLOADS_KEPT = 5  # how many uploads stay in memory for each viewer
_NO_SUCH_UPLOAD = (
    "This link leads to uploaded stops that you cannot open. They belong to someone else, or they are no longer kept."
)


class _Uploads(dict[str, Solvable]):
    """The uploads in a viewer's memory, by key, with the oldest first."""


def upload_store() -> UploadStore | None:
    """Return the store of the host's uploads, or None for a guest. May raise `StoreError`."""
    return None if viewers.viewer().is_guest else _open_store(FILE.default_path())


@st.cache_resource(show_spinner=False, validate=lambda store: store.path.exists())
def _open_store(path: Path) -> UploadStore:
    return UploadStore(path)


def saved_key(version_id: str) -> str:
    return _SAVED_PREFIX + version_id


def _saved_names() -> dict[str, str]:
    """Return the names of the saved versions by key, with the oldest first."""
    with suppress(StoreError):  # the Upload page reports this error, and the other pages work without the store
        if store := upload_store():
            return {saved_key(version_id): name for version_id, name in store.version_names().items()}
    return {}


def _uploads() -> _Uploads:
    """Return the viewer's uploads in memory, without those that the host has removed in any browser."""
    uploads, saved = viewers.viewer().kept(_Uploads), _saved_names()
    for key in list(uploads):
        if key.startswith(_SAVED_PREFIX) and key not in saved:
            uploads.pop(key, None)
    return uploads


def add_upload(upload: Solvable) -> str:
    """Keep an instance in this viewer's memory only, and return its key."""
    known = (key for key, one in _uploads().items() if one.instance is upload.instance)
    key = next(known, _PREFIX + (upload.instance.digest[:8] if upload.is_a_day else secrets.token_hex(4)))
    _keep_in_memory(key, upload)
    return key


def _keep_in_memory(key: str, upload: Solvable) -> None:
    uploads = _uploads()
    uploads.pop(key, None)
    uploads[key] = upload
    while (
        len(uploads) > _UPLOADS_KEPT
        or sum(one.instance.customers**2 for one in uploads.values()) > viewers.viewer().most_customers ** 2
    ):
        del uploads[next(iter(uploads))]


def _upload(key: str) -> Solvable:
    if upload := _uploads().get(key):
        return upload
    if key not in _saved_names() or not (store := upload_store()):
        raise InstanceError(_NO_SUCH_UPLOAD)
    upload = solvable(store.open_version(key.removeprefix(_SAVED_PREFIX)))
    _keep_in_memory(key, upload)
    return upload


def is_upload(key: str) -> bool:
    return key.startswith(_PREFIX)


def solvable_for(key: str) -> Solvable:
    return _upload(key) if is_upload(key) else Solvable(_sample(key.strip()), None)


def instance_for(key: str) -> Instance:
    return solvable_for(key).instance


def _sample(name: str) -> Instance:
    most = viewers.viewer().most_customers
    if samples.sizes().get(name.upper(), 0) > most:
        raise InstanceError(f"On this shared server, an instance may have {most} customers.")
    download([name])
    return samples.sample(name)


def download(names: list[str]) -> None:
    """Download those of the named benchmarks that are not yet on this computer, with a progress bar."""
    try:
        downloads.fetch(samples.not_yet_downloaded(names), _progress_bar)
    except InstanceError:
        if viewers.viewer().is_guest:  # the message names a folder of the host's
            raise InstanceError("This server could not download that. Choose up to 200 customers.") from None
        raise


def _progress_bar(names: list[str]) -> Iterator[str]:
    bar = st.empty()
    try:
        for done, name in enumerate(names):
            bar.progress(done / len(names), f"Downloading {name}, {done + 1} of {len(names)}")
            yield name
    finally:
        bar.empty()


def find_key(text: str) -> str:
    instance = instance_for(text)
    return text if is_upload(text) else instance.name


def algorithm_labels() -> dict[str, str]:
    return {name: f"{name} · {entry.summary}" for name, entry in registry.entries().items()}


def labels() -> dict[str, str]:
    """Return a label for each key: the uploads in memory, the latest saved ones, and the benchmarks.

    Uploads are numbered, since two versions of one file have the same name.
    """
    saved, in_memory = _saved_names(), {key: upload.instance.name for key, upload in _uploads().items()}
    offered = {*in_memory, *list(saved)[-_UPLOADS_KEPT:]}
    numbered = enumerate((saved | in_memory).items(), start=1)
    own = {key: f"{name} · upload {number}" for number, (key, name) in reversed(list(numbered)) if key in offered}
    most = viewers.viewer().most_customers
    return own | {name: f"{name} · {size:,} customers" for name, size in samples.sizes().items() if size <= most}

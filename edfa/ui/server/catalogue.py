"""The instances that a viewer can choose: the benchmarks and their own. A name never leads to a path."""

import secrets
from collections.abc import Iterator
from typing import NamedTuple

import streamlit as st

from edfa.io import downloads, samples
from edfa.model.checker import Report
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance
from edfa.ui.server import viewers

VARIANT_NAMES = (
    "HR and FR are half and fully random starts; OF picks a changed plan by objective function, HD by Hamming distance."
)
INSTANCE_HELP = (
    "Your uploads, then the benchmarks of Solomon and of Gehring and Homberger. C: clustered customers, R: random, "
    "RC: a mix. Class 1 has a short day and small vehicles, class 2 a long day and large ones. Those of over 200 "
    "customers are downloaded on first use. Type to search."
)
_PREFIX = "upload-"
_UPLOADS_KEPT = 5


class Upload(NamedTuple):
    instance: Instance
    present_plan: Report | None  # on the whole of it, with any stops that the instance leaves out


class _Uploads(dict[str, Upload]):
    """A viewer's, by key, the oldest first."""


def _uploads() -> _Uploads:
    return viewers.viewer().kept(_Uploads)


def add_upload(instance: Instance, present_plan: Report | None) -> str:
    uploads = _uploads()
    key = next((key for key, upload in uploads.items() if upload.instance is instance), _PREFIX + secrets.token_hex(4))
    uploads.pop(key, None)
    uploads[key] = Upload(instance, present_plan)
    while (
        len(uploads) > _UPLOADS_KEPT
        or sum(one.instance.customers**2 for one in uploads.values()) > viewers.viewer().most_customers ** 2
    ):
        del uploads[next(iter(uploads))]
    return key


def is_upload(key: str) -> bool:
    return key.startswith(_PREFIX)


def present_plan(key: str) -> Report | None:
    return _uploads()[key].present_plan if is_upload(key) else None


def instance_for(key: str) -> Instance:
    if not is_upload(key):
        return _sample(key.strip())
    if key not in _uploads():
        raise InstanceError("Uploaded stops are seen only by the browser that uploaded them, until the server stops.")
    return _uploads()[key].instance


def _sample(name: str) -> Instance:
    most = viewers.viewer().most_customers
    if samples.sizes().get(name.upper(), 0) > most:
        raise InstanceError(f"On this shared server, an instance may have {most} customers.")
    download([name])
    return samples.sample(name)


def download(names: list[str]) -> None:
    """Those of the instances that are not yet here."""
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


def labels() -> dict[str, str]:
    """By key. Uploads are numbered, since two versions of one file have the same name."""
    own = {
        key: f"{upload.instance.name} · upload {number}"
        for number, (key, upload) in reversed(list(enumerate(_uploads().items(), start=1)))
    }
    most = viewers.viewer().most_customers
    return own | {name: f"{name} · {size:,} customers" for name, size in samples.sizes().items() if size <= most}

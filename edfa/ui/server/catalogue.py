"""The instances that a viewer can choose: the bundled ones and their own. A name never leads to a path."""

import secrets
from typing import NamedTuple

from edfa.io import samples
from edfa.model.checker import Report
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance
from edfa.ui.server import viewers

VARIANT_NAMES = (
    "HR and FR are half and fully random starts; OF picks a changed plan by objective function, HD by Hamming distance."
)
INSTANCE_HELP = (
    "Your uploads, then Solomon's benchmark. C: clustered customers, R: random, RC: a mix. Class 1 has a short "
    "day and small vehicles, class 2 a long day and large ones. Type to search."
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
        return samples.sample(key.strip())
    if key not in _uploads():
        raise InstanceError("Uploaded stops are seen only by the browser that uploaded them, until the server stops.")
    return _uploads()[key].instance


def find_key(text: str) -> str:
    instance = instance_for(text)
    return text if is_upload(text) else instance.name


def labels() -> dict[str, str]:
    """By key. Uploads are numbered, since two versions of one file have the same name."""
    own = {
        key: f"{upload.instance.name} · upload {number}"
        for number, (key, upload) in reversed(list(enumerate(_uploads().items(), start=1)))
    }
    sizes = {name: name.partition(".")[2] or (200 if "_" in name else 100) for name in samples.names()}
    return own | {name: f"{name} · {size} customers" for name, size in sizes.items()}

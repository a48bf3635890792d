"""Stores the services that the host has agreed to. No other service is contacted, whatever a day's file names."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from edfa.io.write.saving import write_file
from edfa.planning.store import FILE


class Consent(NamedTuple):
    roads: str = ""  # a server's address, or the path of a map
    geocoder: str = ""


def _path() -> Path:
    return FILE.default_path().with_name("services.json")


def given() -> Consent:
    with suppress(OSError, ValueError, TypeError, KeyError):  # A missing or damaged file gives no consent.
        document = json.loads(_path().read_bytes())
        return Consent(*(str(document[name]) for name in Consent._fields))
    return Consent()


def give(**services: str) -> None:
    """Record the host's consent to these services. Empty text withdraws the consent."""
    with suppress(OSError):  # `write_file` reports a folder that is missing.
        _path().parent.mkdir(parents=True, exist_ok=True)
    write_file(_path(), json.dumps(given()._replace(**services)._asdict()))

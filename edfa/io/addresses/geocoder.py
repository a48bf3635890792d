"""Nominatim or Photon, through geopy: a public server, or the user's own."""

import os
import time
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any

from edfa.io import services
from edfa.io.addresses.matches import Match, judged, matches_bytes, matches_from
from edfa.io.services import PassingFaultError, Progress, ServiceError
from edfa.io.sqlite_file import FileFormat, SqliteFile
from edfa.model.errors import InstanceError
from edfa.model.words import quoted

# Each one's address, and who runs it.
PUBLIC = {
    "nominatim": ("https://nominatim.openstreetmap.org", "the OpenStreetMap Foundation"),
    "photon": ("https://photon.komoot.io", "komoot"),
}

_SCHEMA = ("CREATE TABLE matches (server, address, fetched REAL NOT NULL, match BLOB, PRIMARY KEY (server, address))",)
_FORMAT = FileFormat("a cache of addresses", int.from_bytes(b"EDFG"), 1, _SCHEMA, "You can delete it.")


class Geocoder:
    def __init__(self, service: str) -> None:
        """`service` is nominatim, photon, a Nominatim server's address, or photon: and a Photon server's."""
        kind, _, url = service.strip().partition(":")
        if kind.lower() not in PUBLIC:
            kind, url = "nominatim", service
        if url and not services.is_url(url):
            raise InstanceError(
                f"The geocoder is nominatim, photon, or your own server's address, not {quoted(service)}."
            )
        self._kind = kind.lower()
        address = services.server_address(url or PUBLIC[self._kind][0], "http://localhost:8080")
        self._address = address._replace(path=address.path.removesuffix("/search").removesuffix("/api"))
        self.url = self._address.geturl()
        self.title = f"The geocoder at {self.url}"

    @property
    def seconds_apart(self) -> float:
        """The public servers allow one request a second. EDFA_GEOCODER_RATE may allow one's own server more."""
        is_public = any(url.endswith(f"//{self._address.hostname}") for url, _ in PUBLIC.values())
        rate = os.environ.get("EDFA_GEOCODER_RATE", "")
        return 1 / int(rate) if rate.isdecimal() and int(rate) and not is_public else 1.0

    def look_up(
        self, addresses: Sequence[str], progress: Progress = services.no_progress
    ) -> Iterator[tuple[str, Match]]:
        """Each match is cached as it comes, so that another call goes on where this one stopped."""
        cache, server = SqliteFile(services.cache_folder() / "addresses.sqlite", _FORMAT), f"{self._kind} {self.url}"
        cache.query("DELETE FROM matches WHERE fetched < ?", time.time() - services.CACHE_SECONDS)
        for done, address in enumerate(addresses):
            if rows := cache.query("SELECT match FROM matches WHERE server = ? AND address = ?", server, address):
                yield address, matches_from(rows[0][0])[address]
                continue
            progress("Looking up the addresses", done, len(addresses))
            match = services.patiently(self.title, partial(self._ask, address))
            values = (server, address, time.time(), matches_bytes({address: match}))
            cache.query("INSERT OR REPLACE INTO matches VALUES (?, ?, ?, ?)", *values)
            yield address, match

    @cached_property
    def _client(self) -> Any:
        from geopy import adapters, geocoders  # slow to import

        def adapter(**options: Any) -> Any:
            made = adapters.RequestsAdapter(**options, max_retries=0)
            made.session.max_redirects = 0  # which would send the addresses to someone whom the user has not chosen
            return made

        return {"nominatim": geocoders.Nominatim, "photon": geocoders.Photon}[self._kind](
            domain=self._address.netloc + self._address.path,
            scheme=self._address.scheme,
            user_agent=services.USER_AGENT,
            timeout=services.TIMEOUT,
            adapter_factory=adapter,
        )

    def _ask(self, address: str) -> Match:
        from geopy import exc

        options = {"addressdetails": True} if self._kind == "nominatim" else {}
        client = self._client
        services.keep_pace(self._address.netloc, self.seconds_apart)
        try:
            return judged(address, client.geocode(address, exactly_one=False, limit=3, **options) or [])
        except exc.GeocoderRateLimited as error:
            raise PassingFaultError("has had too many requests (status 429)", error.retry_after) from None
        except (exc.GeocoderParseError, LookupError, TypeError, AttributeError):
            raise PassingFaultError(
                f"sent a reply that is not {self._kind.title()}'s JSON, such as a web page"
            ) from None
        except exc.GeopyError as error:
            status = getattr(error.__cause__, "status_code", None)
            if status is None and "edirect" in str(error):
                raise ServiceError(
                    f"{self.title} points to another server instead. If you trust that, name it."
                ) from None
            if status is None:
                is_slow = isinstance(error, exc.GeocoderTimedOut) or "timed out" in str(error)
                fault = f"did not answer within {services.TIMEOUT:g} s" if is_slow else "cannot be reached"
                raise PassingFaultError(fault) from None
            if status >= 500:
                raise PassingFaultError(f"has failed (status {status})") from None
            raise ServiceError(
                f"{self.title} refused the request (status {status}). All that it has answered is kept."
            ) from None
        except ValueError:
            raise PassingFaultError("sent a position that is not on Earth") from None

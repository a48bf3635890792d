"""Looks up addresses at a Nominatim or Photon server, through geopy. The server is public, or the user's own."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

from edfa.io import services
from edfa.io.addresses.cache import AddressCache
from edfa.io.addresses.matches import Match, best_match
from edfa.io.services import Progress, ServiceError, TemporaryError
from edfa.model.errors import InstanceError
from edfa.model.words import quoted


class PublicServer(NamedTuple):
    """A free server, and the limits that EDFA keeps to there."""

    url: str
    hosts: str  # A pattern for all the names that the server has.
    operator: str
    policy_url: str
    policy: str  # What the policy asks of the user.
    seconds_apart: float
    most_addresses: int | None  # The most new addresses that are sent for one table.


# The page offers the servers in this order.
PUBLIC = {
    "photon": PublicServer(
        "https://photon.komoot.io",
        r"photon\.komoot\.(io|de)",
        "komoot",
        "https://photon.komoot.io",
        "This server is free for fair use, and slows down those who use it heavily.",
        1.0,
        None,
    ),
    # A planner looks up addresses every day. For such regular use the policy allows 4 requests a minute, and it
    # discourages large tasks.
    "nominatim": PublicServer(
        "https://nominatim.openstreetmap.org",
        r"(.+\.)?(openstreetmap|osm)\.org",
        "the OpenStreetMap Foundation",
        "https://operations.osmfoundation.org/policies/nominatim/",
        "This server is for small tasks, at 4 requests a minute. Do not send it personal data, such as the addresses "
        "of private customers. If you track vehicles, you must run your own server.",
        15.0,
        100,
    ),
}


class Geocoder:
    def __init__(self, service: str, origin: str = "") -> None:
        """Choose the server. Nothing is sent to it yet.

        Args:
            service: A Nominatim server's address, "photon:" and a Photon server's address, or a key of `PUBLIC`.
            origin: The digest of a day's file of stops. Erasing that day erases all that was looked up for it.
        """
        kind, _, url = service.strip().partition(":")
        if kind.lower() not in PUBLIC:
            kind, url = "nominatim", service
        if url and not services.is_url(url):
            raise InstanceError(
                f"The geocoder is your own server's address, photon or nominatim, not {quoted(service)}."
            )
        self._kind = kind.lower()
        address = services.server_address(url or PUBLIC[self._kind].url, "http://localhost:8080")
        self._address = address._replace(path=address.path.removesuffix("/search").removesuffix("/api"))
        self.url = self._address.geturl()
        self.title = f"The geocoder at {self.url}"
        self._origin = origin
        host = (self._address.hostname or "").rstrip(".")
        self.public = next((server for server in PUBLIC.values() if re.fullmatch(server.hosts, host)), None)

    @property
    def seconds_apart(self) -> float:
        """A public server has its own pace. The user's own gets one request a second, or EDFA_GEOCODER_RATE."""
        if self.public:
            return self.public.seconds_apart
        rate = os.environ.get("EDFA_GEOCODER_RATE", "")
        return 1 / int(rate) if rate.isdecimal() and int(rate) else 1.0

    def seconds_for(self, addresses: Sequence[str]) -> float:
        """Estimate how long it takes to look up the addresses that are not in the cache.

        Raises:
            ServiceError: If there are too many addresses for a public server.
        """
        cached = self._cache.addresses()
        count = sum(address not in cached for address in addresses)
        if self.public and self.public.most_addresses and count > self.public.most_addresses:
            raise ServiceError(
                f"Nothing was sent. {self.title} is for small tasks, so EDFA sends it at most "
                f"{self.public.most_addresses} new addresses, and this table has {count:,}. Use another geocoder, "
                f"such as your own server. The usage policy is at {self.public.policy_url}"
            )
        return count * self.seconds_apart

    def look_up(
        self, addresses: Sequence[str], progress: Progress = services.no_progress
    ) -> Iterator[tuple[str, Match]]:
        """Yield each address with its match. Each match is cached at once, so a later call skips that address."""
        self.seconds_for(addresses)  # This refuses too many addresses.
        for done, address in enumerate(addresses):
            if (match := self._cache.get(address)) is None:
                progress("Looking up the addresses", done, len(addresses))
                match = services.with_retries(self.title, partial(self._ask, address))
                self._cache.add(address, match, self._origin)
            yield address, match

    @cached_property
    def _cache(self) -> AddressCache:
        return AddressCache(f"{self._kind} {self.url}")

    @cached_property
    def _client(self) -> Any:
        from geopy import adapters, geocoders  # slow to import

        def adapter(**options: Any) -> Any:
            made = adapters.RequestsAdapter(**options, max_retries=0)
            made.session.max_redirects = 0  # A redirect would send the addresses to an unchosen server.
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
        from requests import TooManyRedirects

        options = {"addressdetails": True} if self._kind == "nominatim" else {}
        client = self._client
        services.wait_for_turn(self.public.url if self.public else self._address.netloc, self.seconds_apart)
        try:
            return best_match(address, client.geocode(address, exactly_one=False, limit=3, **options) or [])
        except exc.GeocoderRateLimited as error:
            raise TemporaryError("has had too many requests (status 429)", error.retry_after) from None
        except (exc.GeocoderParseError, LookupError, TypeError, AttributeError):
            raise TemporaryError(f"sent a reply that is not {self._kind.title()}'s JSON, such as a web page") from None
        except exc.GeopyError as error:
            status = getattr(error.__cause__, "status_code", None)
            if _is_caused_by(error, TooManyRedirects):
                raise ServiceError(
                    f"{self.title} points to another server instead. If you trust that, name it."
                ) from None
            if status is None:
                is_slow = _is_caused_by(error, TimeoutError)
                fault = f"did not answer within {services.TIMEOUT:g} s" if is_slow else "cannot be reached"
                raise TemporaryError(fault) from None
            if status >= 500:
                raise TemporaryError(f"has failed (status {status})") from None
            raise ServiceError(
                f"{self.title} refused the request (status {status}). Its answers so far are kept."
            ) from None
        except ValueError:
            raise TemporaryError("sent a position that is not on Earth") from None


def _is_caused_by(error: BaseException | None, kind: type[Exception]) -> bool:
    """geopy wraps the errors of the network in its own, so their kind is found in the chain of exceptions."""
    return error is not None and (isinstance(error, kind) or _is_caused_by(error.__context__, kind))

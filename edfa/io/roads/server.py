"""Asks an OSRM server for times and routes over HTTP."""

import re
from typing import Any

from edfa.io import services
from edfa.io.roads.pieces import Coordinates
from edfa.io.services import ServiceError, TemporaryError
from edfa.model.words import shortened

_PUBLIC = re.compile(r"(.*\.)?(project-osrm\.org|openstreetmap\.de)", re.I)  # These allow one request a second.
_NO_WAY = ("NoRoute", "NoSegment")
_HURRIED_SECONDS = 3.0


class TooBigError(Exception):
    """The server takes no request of that size."""


class OsrmServer:
    most_cells = 100 * 100  # The largest table that OSRM allows by default.

    def __init__(self, url: str, is_hurried: bool = False) -> None:
        """With `is_hurried`, each request is tried only once, and with a short time-out."""
        address = services.server_address(url, "http://localhost:5000")
        path, profile = address.path, "driving"
        if match := re.fullmatch(r"(.*)/(?:table|route)/v1(?:/([\w-]+))?", path):  # OSRM's manual shows such addresses.
            path, profile = match[1], match[2] or profile
        self._base, self._profile = address._replace(path=path).geturl(), profile
        self._host, self._is_hurried = address.hostname or "", is_hurried
        self.title = f"The road router at {self._base}"

    @property
    def identity(self) -> str:
        return f"{self._base} {self._profile}"

    def table(self, coordinates: Coordinates, sources: list[int], destinations: list[int]) -> Any:
        ends = f"sources={';'.join(map(str, sources))}&destinations={';'.join(map(str, destinations))}"
        return self._ask("table", coordinates, f"annotations=duration,distance&{ends}")

    def route(self, coordinates: Coordinates) -> Any:
        """Return OSRM's reply, or None if no road joins the points."""
        return self._ask("route", coordinates, "overview=full&geometries=geojson&continue_straight=false")

    def _ask(self, service: str, coordinates: Coordinates, options: str) -> Any:
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in coordinates)
        url = f"{self._base}/{service}/v1/{self._profile}/{places}?{options}&generate_hints=false"
        status, reply = services.with_retries(self.title, lambda: self._get(url), not self._is_hurried)
        code = reply.get("code")
        if code == "TooBig" or status in (413, 414):
            raise TooBigError
        if service == "route" and code in _NO_WAY:
            return None
        if code != "Ok":
            cause = shortened(str(reply.get("message") or code or f"status {status}"), 200).rstrip(".")
            raise ServiceError(f"{self.title} refused the request: {cause}. Is it an OSRM server for this region?")
        return reply

    def _get(self, url: str) -> tuple[int, dict[str, Any]]:
        import requests  # slow to import

        services.wait_for_turn(self._host, 1.0 if _PUBLIC.fullmatch(self._host) else 0.0)
        timeout = min(_HURRIED_SECONDS, services.TIMEOUT) if self._is_hurried else services.TIMEOUT
        try:
            # A redirection would send the positions to someone whom the user has not chosen.
            response = requests.get(
                url, headers={"User-Agent": services.USER_AGENT}, timeout=timeout, allow_redirects=False
            )
        except requests.Timeout:
            raise TemporaryError(f"did not answer within {timeout:g} s") from None
        except requests.RequestException:
            raise TemporaryError("cannot be reached") from None
        status, pause = response.status_code, response.headers.get("Retry-After", "")
        if status == 429:
            raise TemporaryError("has had too many requests (status 429)", float(pause) if pause.isdecimal() else 0)
        if status >= 500:
            raise TemporaryError(f"has failed (status {status})")
        if response.is_redirect:
            target = shortened(response.headers["Location"].partition("/v1/")[0], 100)
            raise ServiceError(f"{self.title} points to {target} instead. If you trust that server, name it.")
        try:
            reply = response.json()
        except ValueError:
            reply = None
        if not isinstance(reply, dict) and status == 200:
            raise TemporaryError("sent a reply that is not OSRM's JSON, such as a web page")
        return status, reply if isinstance(reply, dict) else {}

"""A road router and two geocoders on loopback, which answer as the real ones are documented to, or fail on request."""

import json
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise
from urllib.parse import parse_qsl, unquote, urlsplit

ISLAND, SHORE = 9.9, 9.8  # longitudes: one has no road to the others, and the other lies 900 m from its road
# By the start of an address: latitude, longitude, and how exactly it is known.
GAZETTEER = {
    "1 Yard Lane": (47.10, 9.50, "house"),
    "2 Mill Road": (47.11, 9.52, "house"),
    "3 High Street": (47.13, 9.51, "house"),
    "4 New Close": (47.12, 9.53, "city"),
    "5 Long Road": (47.14, 9.54, "street"),
    "6 Quay": (47.15, 9.52, "house"),
    "8 Far Way": (52.50, 13.40, "house"),
}


def metres(start, end):
    """Along a grid of streets, with a detour northwards."""
    if (start[0] == ISLAND) != (end[0] == ISLAND):
        return None
    return round(1e5 * (abs(start[0] - end[0]) + abs(start[1] - end[1])) + 300 * (end[1] > start[1]), 1)


def _table(points, query, limit):
    sources, ends = ([points[int(k)] for k in query[name].split(";")] for name in ("sources", "destinations"))
    if len(sources) * len(ends) > limit:
        return 400, {"code": "TooBig", "message": "Too many table coordinates"}
    distances = [[metres(source, end) for end in ends] for source in sources]
    reply = {"durations": [[one and round(one / 10, 1) for one in row] for row in distances], "distances": distances}
    for name, own in (("sources", sources), ("destinations", ends)):
        reply[name] = [{"location": one, "distance": {SHORE: 900}.get(one[0], 6e5 if one[0] < 3 else 4)} for one in own]
    return 200, {"code": "Ok", **reply}


def _route(points):
    if any(metres(*leg) is None for leg in pairwise(points)):
        return 400, {"code": "NoRoute", "message": "Impossible route between points"}
    line = points[:1] + [point for start, end in pairwise(points) for point in ([end[0], start[1]], end)]
    waypoints = [{"location": point} for point in points]
    return 200, {"code": "Ok", "routes": [{"geometry": {"coordinates": line}}], "waypoints": waypoints}


def _places(address, is_photon):
    """Each place is in Exton, whichever town the address names."""
    results = []
    for name, (lat, lon, kind) in GAZETTEER.items():
        if address.startswith(name):
            number, _, street = name.partition(" ")
            parts = {"house": {"number": number, "street": street}, "street": {"street": street}, "city": {}}[kind]
            results.append((_photon_place if is_photon else _nominatim_place)(lat, lon, kind, **parts))
    return 200, {"type": "FeatureCollection", "features": results} if is_photon else results


def _photon_place(lat, lon, kind, number=None, street=None):
    properties = {"type": kind, "housenumber": number, "street": street, "city": "Exton"}
    return {"geometry": {"coordinates": [lon, lat]}, "properties": properties}


def _nominatim_place(lat, lon, kind, number=None, street=None):
    return {
        "lat": str(lat),
        "lon": str(lon),
        "display_name": ", ".join(filter(None, [number, street, "Exton"])),
        "place_rank": {"house": 30, "street": 26, "city": 16}[kind],
        "address": {"house_number": number, "road": street, "town": "Exton"},
    }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        query, service = dict(parse_qsl(url.query)), url.path.split("/")[1]
        server.requests.append({"service": service, "agent": self.headers["User-Agent"], **query})
        fault = server.fault if len(server.requests) > server.good else None
        server.times_failing -= fault is not None
        if fault and server.times_failing >= 0:
            return self._fail(fault)
        if service in ("search", "api"):
            status, reply = _places(query["q"], service == "api")
        else:
            points = [list(map(float, pair.split(","))) for pair in unquote(url.path.split("/")[-1]).split(";")]
            status, reply = _table(points, query, server.limit) if service == "table" else _route(points)
        return self._send(status, json.dumps(reply))

    def _fail(self, fault):
        if fault == "time-out":
            time.sleep(0.6)
        elif isinstance(fault, int):
            self._send(fault, "", **{"Retry-After": "0", "Location": f"{self.server.url}/elsewhere"})
        else:
            self._send(200, fault)

    def _send(self, status, text, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_):
        pass


@contextmanager
def stand_in():
    """After `good` requests, it answers `times_failing` of them with `fault`: a status, a body, or "time-out"."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.url, server.requests, server.limit = f"http://127.0.0.1:{server.server_port}", [], 100 * 100
        server.fault, server.good, server.times_failing = None, 0, 10**6
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def cells_asked(server):
    tables = [one for one in server.requests if one["service"] == "table"]
    return sum(len(one["sources"].split(";")) * len(one["destinations"].split(";")) for one in tables)

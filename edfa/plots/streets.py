"""Geographic stops over a street map. Its tiles come from the network; without them the routes still draw."""

from collections.abc import Sequence

import numpy as np

from edfa.model.instance import Instance
from edfa.plots.route_map import stop_label
from edfa.plots.style import COLOURS, Spec, layout

TILE_HOST = "tile.openstreetmap.org"


def street_map(instance: Instance, routes: Sequence[Sequence[int]] = (), height: int = 480) -> Spec:
    assert instance.coordinates is not None
    lon, lat = instance.coordinates.T

    def trace(stops: Sequence[int], **more: object) -> Spec:
        return {"type": "scattermap", "lon": lon[stops].tolist(), "lat": lat[stops].tolist(), **more}

    lines = [
        trace(
            [0, *route, 0], mode="lines", line={"color": COLOURS[number % len(COLOURS)], "width": 3}, hoverinfo="skip"
        )
        for number, route in enumerate(routes)
    ]
    stops = list(range(len(lon)))
    marker = {"color": "#111a2e", "size": [16] + [8] * instance.customers}
    points = trace(stops, marker=marker, hovertext=[stop_label(instance, stop) for stop in stops], hoverinfo="text")
    tiles = {
        "below": "traces",
        "sourcetype": "raster",
        "source": [f"https://{TILE_HOST}/{{z}}/{{x}}/{{y}}.png"],
        "sourceattribution": "© OpenStreetMap contributors",
    }
    span = max(np.ptp(lon), np.ptp(lat) / np.cos(np.radians(lat.mean())), 0.005)
    centre = {"lon": (lon.min() + lon.max()) / 2, "lat": (lat.min() + lat.max()) / 2}
    view = {"style": "white-bg", "layers": [tiles], "center": centre, "zoom": float(np.log2(0.6 * height / span))}
    return {"data": [*lines, points], "layout": layout(map=view, height=height, margin=dict.fromkeys("lrtb", 0))}

"""Draws stops and routes over a street map. Its tiles come from the network, but the routes show without them."""

from collections.abc import Sequence

import numpy as np

from edfa.model.explain.paths import COPYRIGHT_PAGE, path_of
from edfa.model.problem.instance import Instance
from edfa.plots.route_map import DOUBTFUL, UNSERVED, paths_of, stop_label
from edfa.plots.style import COLOURS, Spec, layout

TILE_HOST = "tile.openstreetmap.org"

_LAST_TILE_LEVEL = 19  # The tile server has no closer level. A closer view enlarges these tiles.


def street_map(instance: Instance, routes: Sequence[Sequence[int]], driven_by: Sequence[int], height: int) -> Spec:
    assert instance.coordinates is not None
    lon, lat = instance.coordinates.T

    def trace(stops: Sequence[int], **more: object) -> Spec:
        return {"type": "scattermap", "lon": lon[stops].tolist(), "lat": lat[stops].tolist(), **more}

    lines = []
    for path in paths_of(instance, routes, driven_by):
        east, north = path_of(instance, path.stops)[0].T.tolist()
        style = {"color": COLOURS[path.place % len(COLOURS)], "width": 3}
        lines.append(trace([], lon=east, lat=north, mode="lines", line=style, hoverinfo="skip"))
    if doubtful := [stop for stop, name in enumerate(instance.ids) if name in instance.origin.doubts]:
        lines.append(trace(doubtful, marker={"color": DOUBTFUL, "size": 18}, hoverinfo="skip"))
    stops = list(range(len(lon)))
    marker: Spec = {"color": "#111a2e", "size": [8 if 0 < stop <= instance.customers else 16 for stop in stops]}
    if driven_by:
        served = {*instance.depots, *(stop for route in routes for stop in route)}
        marker["color"] = ["#111a2e" if stop in served else UNSERVED for stop in stops]
    points = trace(stops, marker=marker, hovertext=[stop_label(instance, stop) for stop in stops], hoverinfo="text")
    span = max(np.ptp(lon), np.ptp(lat) / np.cos(np.radians(lat.mean())), 0.005)
    centre = {"lon": (lon.min() + lon.max()) / 2, "lat": (lat.min() + lat.max()) / 2}
    view = {"style": _tile_style(), "center": centre, "zoom": float(np.log2(0.6 * height / span))}
    margin = dict.fromkeys("lrtb", 0)
    return {"data": [*lines, points], "layout": layout(map=view, annotations=[_credit()], height=height, margin=margin)}


def _tile_style() -> Spec:
    """Return a MapLibre style, because Plotly's own layers cannot say at which level the tiles end."""
    url = f"https://{TILE_HOST}/{{z}}/{{x}}/{{y}}.png"
    return {
        "id": "streets",
        "version": 8,
        "sources": {"streets": {"type": "raster", "tiles": [url], "tileSize": 256, "maxzoom": _LAST_TILE_LEVEL}},
        "layers": [
            {"id": "background", "type": "background", "paint": {"background-color": "white"}},
            {"id": "streets", "type": "raster", "source": "streets"},
        ],
    }


def _credit() -> Spec:
    """Return the map's credit as an annotation, because MapLibre hides its own credit when the map is dragged."""
    return {
        "text": f'© <a href="{COPYRIGHT_PAGE}" target="_blank">OpenStreetMap</a> contributors',
        **{"xref": "paper", "x": 1, "xanchor": "right", "yref": "paper", "y": 0, "yanchor": "bottom"},
        "showarrow": False,
        "bgcolor": "rgba(255, 255, 255, 0.85)",
        "font": {"size": 12, "color": "#111a2e"},
    }

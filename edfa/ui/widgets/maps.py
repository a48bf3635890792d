"""Draws a plan's map. If the stops have latitudes and longitudes, the viewer can switch on a street map."""

from collections.abc import Sequence

import streamlit as st

from edfa.model.problem.instance import Instance
from edfa.plots.route_map import route_map
from edfa.plots.streets import TILE_HOST, street_map
from edfa.ui.widgets.outputs import chart

_MOST_IN_A_LEGEND = 20


def show_map(instance: Instance, routes: Sequence[Sequence[int]], key: str, driven_by: Sequence[int] = ()) -> None:
    label = f"Show a street map. Your browser then asks `{TILE_HOST}` for tiles of this area."
    if instance.units.geographic and st.toggle(label, key=f"streets.{key}.wanted", wrap=True):
        chart(street_map(instance, routes, driven_by, 480), f"streets.{key}")
    else:
        figure = route_map(instance, routes, 440, driven_by)
        figure["layout"]["showlegend"] = len(routes) <= _MOST_IN_A_LEGEND and bool(routes or instance.origin.doubts)
        if instance.rules.has_names or instance.origin.doubts:
            # Names are long, and beside the map they would leave it no room on a phone.
            figure["layout"]["legend"] = {"orientation": "h", "x": 0, "y": 0, "yanchor": "top"}
        chart(figure, key)
    if instance.coordinates is None:
        st.caption("The file has no positions, so these are estimated from the distances.")

"""A still map, with streets as an option for geographic stops."""

from collections.abc import Sequence

import streamlit as st

from edfa.instance import Instance
from edfa.plots.routes import route_map
from edfa.plots.streets import TILE_HOST, street_map
from edfa.ui.widgets import chart


def wants_streets(instance: Instance, key: str) -> bool:
    label = f"Show a street map. Your browser then asks `{TILE_HOST}` for tiles of this area."
    return instance.units.geographic and st.toggle(label, key=f"streets.{key}")


def show_map(instance: Instance, routes: Sequence[Sequence[int]], key: str) -> None:
    if wants_streets(instance, key):
        chart(street_map(instance, routes), f"streets.{key}")
    else:
        chart(route_map(instance, routes, 440), key)
    if instance.coordinates is None:
        st.caption("The file has no positions, so these are estimated from the distances.")

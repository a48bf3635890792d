"""A still map of one plan."""

from collections.abc import Sequence

from edfa.model.instance import Instance
from edfa.plots.panels import map_panel
from edfa.plots.replay import stop_label
from edfa.plots.style import COLOURS, DASHES, GREY, Spec, plain


def route_map(instance: Instance, routes: Sequence[Sequence[int]] = (), height: int = 480) -> Spec:
    """Customers that no route visits are drawn hollow. Up to 30 are labelled with their ids."""
    x, y = instance.plane.T.tolist()
    base = map_panel(instance, 0)
    labels = [stop_label(instance, stop) for stop in range(len(x))]
    traces = []
    colours: dict[int, str] = {}
    for number, route in enumerate(routes):
        colour, dash = COLOURS[number % len(COLOURS)], DASHES[number // len(COLOURS) % len(DASHES)]
        colours |= dict.fromkeys(route, colour)
        path = [0, *route, 0]
        arrows = {"symbol": "arrow", "angleref": "previous", "size": 10 if len(x) < 300 else 5, "standoff": 4}
        traces.append(
            {
                "type": "scatter",
                "name": f"Vehicle {number + 1}",
                "mode": "lines+markers",
                "x": [x[stop] for stop in path],
                "y": [y[stop] for stop in path],
                "line": {"color": colour, "dash": dash, "width": 1.8},
                "marker": arrows,
                "hoverinfo": "skip",
            }
        )
    named = {trace["name"]: trace for trace in base["data"]}
    customers = named["customers"] | {
        "x": x[1:],
        "y": y[1:],
        "hovertext": labels[1:],
        "customdata": list(range(1, len(x))),
    }
    customers["marker"] |= {
        "color": [colours.get(stop, GREY) for stop in range(1, len(x))],
        "symbol": ["circle" if stop in colours or not routes else "circle-open" for stop in range(1, len(x))],
    }
    if instance.customers <= 30:
        customers |= {
            "mode": "markers+text",
            "text": [plain(name if len(name) <= 16 else f"{name[:15]}…") for name in instance.ids[1:]],
            "textposition": "top center",
            "cliponaxis": False,
        }
        customers["marker"]["size"] = 10
    depot = named["depot"] | {"hovertext": labels[:1], "customdata": [0], "showlegend": False}
    margin = dict.fromkeys("lrtb", 16)
    return {
        "data": [*traces, customers | {"showlegend": False}, depot],
        "layout": base["layout"] | {"height": height, "margin": margin},
    }

"""A still map of one plan."""

from collections.abc import Sequence

from edfa.model.instance import Instance
from edfa.plots.style import COLOURS, DASHES, GOLD, GREY, Spec, axis, layout, padded, plain


def stop_label(instance: Instance, stop: int) -> str:
    show = instance.units.time_text
    window = f"{show(instance.ready.item(stop))} to {show(instance.due.item(stop))}"
    if not stop:
        return f"<b>Depot</b><br>open {window}"
    return f"<b>Stop {plain(instance.label(stop))}</b><br>demand {instance.demand.item(stop):.10g}<br>window {window}"


def route_map(instance: Instance, routes: Sequence[Sequence[int]] = (), height: int = 480) -> Spec:
    """Customers that no route visits are drawn hollow. Up to 30 are labelled with their ids."""
    x, y = instance.plane.T.tolist()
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
    points: Spec = {"type": "scatter", "mode": "markers", "hoverinfo": "text", "showlegend": False}
    customers: Spec = points | {
        "name": "customers",
        "x": x[1:],
        "y": y[1:],
        "hovertext": labels[1:],
        "customdata": list(range(1, len(x))),
    }
    customers["marker"] = {
        "size": 3.5 if instance.customers > 300 else 6.5,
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
    square = {"symbol": "square", "size": 14, "color": "#111a2e", "line": {"color": GOLD, "width": 2}}
    depot = points | {
        "name": "depot",
        "x": x[:1],
        "y": y[:1],
        "marker": square,
        "hovertext": labels[:1],
        "customdata": [0],
    }
    bare: Spec = {"showgrid": False, "showticklabels": False}
    return {
        "data": [*traces, customers, depot],
        "layout": layout(
            xaxis=axis(range=padded(min(x), max(x), 0.03), **bare),
            yaxis=axis(range=padded(min(y), max(y), 0.03), scaleanchor="x", **bare),
            height=height,
            margin=dict.fromkeys("lrtb", 16),
        ),
    }

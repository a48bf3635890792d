"""Writes routes as GPX, for a navigation device. Times go in the text, because GPX needs UTC and a plan has no zone."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from edfa.io.write.handout import Handout, Line, position_of
from edfa.io.write.workbook import xml_text
from edfa.model.explain.paths import basis_text, credit_of, lacking_shapes, path_of


def gpx(handout: Handout, vehicle: str | None = None) -> str:
    """Return a route and any road track for each vehicle, or for one `vehicle`. Unserved stops are single points."""
    instance = handout.instance
    root = Element("gpx", version="1.1", creator="EDFA", xmlns="http://www.topografix.com/GPX/1/1")
    title = f"{instance.name} {handout.date}".strip()
    trips = handout.trips_for(vehicle)
    notes = [basis_text(instance), *lacking_shapes(instance, [trip.places for trip in trips])]
    notes += [*filter(None, [credit_of(instance)]), *handout.broken_rules_for(vehicle)]
    _describe(SubElement(root, "metadata"), title, notes + (handout.warnings if vehicle is None else []))
    for stop, name in enumerate(instance.ids):
        if vehicle is None and name in handout.unserved and (position := position_of(instance, stop)):
            point = _point(root, "wpt", position)
            _describe(point, f"Not served: {instance.label(stop)}", [handout.unserved[name]])
    for trip in trips:
        route = SubElement(root, "rte")
        _describe(route, handout.heading(trip), [", ".join(handout.facts(trip)), *handout.alerts(trip)])
        for line in handout.lines(trip):
            if line.position:
                name = f"{line.number}. {line.place}" if line.number else line.place
                _describe(_point(route, "rtept", line.position), name, _facts(line))
    for trip in trips if instance.origin.roads else ():
        track = SubElement(root, "trk")
        _describe(track, handout.heading(trip), [])
        segment = SubElement(track, "trkseg")
        for lon, lat in path_of(instance, trip.places)[0].tolist():
            _point(segment, "trkpt", (lat, lon))
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True).decode() + "\n"


def _point(parent: Element, tag: str, position: tuple[float, float]) -> Element:
    return SubElement(parent, tag, lat=f"{position[0]:.7f}", lon=f"{position[1]:.7f}")


def _describe(element: Element, name: str, lines: list[str]) -> None:
    SubElement(element, "name").text = xml_text(name)
    if lines:
        SubElement(element, "desc").text = xml_text("\n".join(lines))


def _facts(line: Line) -> list[str]:
    figures = ", ".join(f"{title} {text}" for title, text in line.figures.items())
    return [figures, *(f"{title}: {text}" for title, text in line.details.items())]

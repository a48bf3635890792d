"""Routes for a navigation device. GPX's own times are in UTC, and a plan knows no zone, so times go in the text."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from edfa.io.write.handout import Handout, Line, position_of
from edfa.io.write.workbook import xml_text


def gpx(handout: Handout, vehicle: str | None = None) -> str:
    """A route for each vehicle, and a lone point for each unserved stop; or one `vehicle`'s route alone."""
    instance = handout.instance
    root = Element("gpx", version="1.1", creator="EDFA", xmlns="http://www.topografix.com/GPX/1/1")
    title = f"{instance.name} {handout.date}".strip()
    _describe(SubElement(root, "metadata"), title, handout.broken_rules + (handout.warnings if vehicle is None else []))
    for stop, name in enumerate(instance.ids):
        if vehicle is None and name in handout.unserved and (position := position_of(instance, stop)):
            point = _point(root, "wpt", position)
            _describe(point, f"Not served: {instance.label(stop)}", [handout.unserved[name]])
    for trip in handout.trips:
        if vehicle in (None, trip.vehicle):
            route = SubElement(root, "rte")
            _describe(route, handout.heading(trip), [", ".join(handout.facts(trip)), *handout.alerts(trip)])
            for line in handout.lines(trip):
                if line.position:
                    _describe(_point(route, "rtept", line.position), _name(line), _facts(line))
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True).decode() + "\n"


def _point(parent: Element, tag: str, position: tuple[float, float]) -> Element:
    return SubElement(parent, tag, lat=f"{position[0]:.7f}", lon=f"{position[1]:.7f}")


def _describe(element: Element, name: str, lines: list[str]) -> None:
    SubElement(element, "name").text = xml_text(name)
    if lines:
        SubElement(element, "desc").text = xml_text("\n".join(lines))


def _name(line: Line) -> str:
    return f"{line.number}. {line.place}" if line.number else line.place


def _facts(line: Line) -> list[str]:
    figures = ", ".join(f"{title} {text}" for title, text in line.figures.items())
    return [figures, *(f"{title}: {text}" for title, text in line.details.items())]

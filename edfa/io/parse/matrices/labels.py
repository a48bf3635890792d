"""Which stop each label of a matrix stands for."""

import re
from collections.abc import Callable

from edfa.io.parse.matrices.entries import MatrixRequest
from edfa.io.text.ids import IdIndex
from edfa.io.text.numbers import looks_numeric
from edfa.model.errors import InstanceError
from edfa.model.words import listing, quoted

_DEPOT_LABEL = re.compile(r".*(depot|warehouse|hub|lager).*|dc|start|home|base|0", re.I)


def stop_finder(labels: list[str], request: MatrixRequest) -> Callable[[str], int | None]:
    """From a label to its stop's place. The labels may be the ids, or count the rows, or rename the depot."""
    ids, index = request.ids, IdIndex(request.ids)
    found = {label: index.find(label) for label in labels}
    missing = sorted(set(range(len(ids))) - set(found.values()))
    if not missing:
        return found.get
    strangers = [label for label, stop in found.items() if stop is None]
    if len(strangers) > 1:
        strangers = [label for label in strangers if _DEPOT_LABEL.fullmatch(label[:200])]
    counting = counted_places(labels, len(ids))
    if missing == [request.depot] and len(strangers) == 1 and not (counting and looks_numeric(ids[request.depot])):
        remarks = request.notes if _DEPOT_LABEL.fullmatch(strangers[0][:200]) else request.concerns
        remarks.append(f"The matrix has no {ids[request.depot]}, so its {quoted(strangers[0])} is taken for the depot.")
        return (found | {strangers[0]: request.depot}).get
    if counting:
        remarks = request.concerns if len(missing) < len(ids) else request.notes
        remarks.append("The matrix's labels are not the ids, so they are taken to count the rows of the stops.")
        return counting.get
    raise InstanceError(
        f"The matrix lacks the id {listing(ids[stop] for stop in missing)}. It must hold every stop's id, or be a "
        f"square of {len(ids)} numbers a side: one for each stop, the depot included."
    )


def counted_places(labels: list[str], size: int) -> dict[str, int]:
    """Labels from 0 up, as pandas writes them, or from 1 up. Empty for any others."""
    for first in (0, 1):
        index = IdIndex([str(first + place) for place in range(size)])
        places = {label: place for label in labels if (place := index.find(label)) is not None}
        if len(labels) == len(set(places.values())) == size:
            return places
    return {}

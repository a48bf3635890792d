"""What differs between two plans, for the people who drive them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from edfa.model.problem.vehicles import vehicle_text
from edfa.model.words import counted, listing

NamedRoutes = Mapping[str, Sequence[str]]  # For each vehicle's name, what its stops are called.


class Transfer(NamedTuple):
    """A stop that has changed its vehicle."""

    stop: str
    old: str | None  # The vehicle's name, or None if the stop was not served.
    new: str | None


class Changes(NamedTuple):
    transfers: list[Transfer]
    vehicles: list[str]  # The names of the vehicles whose routes differ.

    @property
    def moved(self) -> list[Transfer]:
        """The stops that went from one vehicle to another, and so are served in both plans."""
        return [one for one in self.transfers if one.old is not None and one.new is not None]

    def lines(self) -> list[str]:
        groups: dict[tuple[str | None, str | None], list[str]] = {}
        for stop, old, new in self.transfers:
            groups.setdefault((old, new), []).append(stop)
        lines = [f"{_direction(old, new)}: {listing(stops, 30)}." for (old, new), stops in groups.items()]
        involved = {name for pair in groups for name in pair}
        if reordered := [vehicle_text(name) for name in self.vehicles if name not in involved]:
            lines.append(f"The same stops in another order: {listing(reordered, 30)}.")
        return lines

    def summary(self) -> str:
        if not self.vehicles:
            return "No route changed."
        moved = counted(len(self.moved), "stop") if self.moved else "no stop"
        return f"{counted(len(self.vehicles), 'route')} changed, and {moved} went to another vehicle."


def changes_between(before: NamedRoutes, after: NamedRoutes) -> Changes:
    old, new = ({stop: name for name, route in plan.items() for stop in route} for plan in (before, after))
    transfers = [Transfer(stop, old.get(stop), new.get(stop)) for stop in new | old if old.get(stop) != new.get(stop)]
    names = [name for name in {**before, **after} if list(before.get(name, ())) != list(after.get(name, ()))]
    return Changes(transfers, names)


def _direction(old: str | None, new: str | None) -> str:
    if old is None:
        return f"New on {vehicle_text(new or '')}"
    if new is None:
        return f"Taken off {vehicle_text(old)}, and not served"
    return f"From {vehicle_text(old)} to {vehicle_text(new)}"

"""The lesson's puzzle: an instance with eight made-up customers that students route by hand."""

from functools import cache

from edfa.model.problem.instance import Instance

# Name, x, y, demand, and the window.
_STOPS = (
    ("Depot", 0, 0, 0, 0, 160),
    ("A", -16, 12, 3, 0, 30),
    ("B", -6, 22, 2, 70, 100),
    ("C", 12, 19, 4, 40, 65),
    ("D", 24, 6, 2, 90, 130),
    ("E", 18, -12, 3, 0, 35),
    ("F", 3, -20, 3, 35, 60),
    ("G", -14, -15, 2, 55, 90),
    ("H", -25, -1, 4, 85, 125),
)


@cache
def puzzle() -> Instance:
    ids, x, y, demand, ready, due = zip(*_STOPS, strict=True)
    points, service = list(zip(x, y, strict=True)), [0] + [5] * 8
    return Instance.from_coordinates(
        "Puzzle", points, ids=ids, demand=demand, ready=ready, due=due, service=service, capacity=12
    )

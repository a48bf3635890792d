"""What an instance's numbers mean to a reader."""

from dataclasses import dataclass
from enum import StrEnum

from edfa.model.words import counted

NO_LIMIT = 1e18  # Some files write a huge closing time where there is none.


class Basis(StrEnum):
    """Where an instance's travel times come from."""

    ROADS = "roads"
    STRAIGHT_LINES = "straight lines"
    MATRIX = "matrix"


@dataclass(frozen=True)
class Units:
    """How an instance's numbers are to be shown."""

    clock: bool = False  # Times are minutes after midnight.
    geographic: bool = False  # Coordinates are (longitude, latitude).
    distance: str = ""  # The unit of distance, such as "km".
    rule: str = "given as a matrix"  # Words that say how the distances were computed and rounded.
    date: str = ""  # The day on which the clock starts, if the file's times have dates.
    basis: Basis = Basis.MATRIX

    def time_text(self, value: float) -> str:
        if not abs(value) < NO_LIMIT:
            return "no limit"
        if not self.clock:
            return f"{round(value, 2):.10g}"
        minutes, seconds = divmod(round(value * 60), 60)
        day, minutes = divmod(minutes, 24 * 60)
        text = f"{minutes // 60}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        return f"{text} (+{day} d)" if day else text

    def duration_text(self, value: float) -> str:
        if not self.clock or not value < NO_LIMIT:
            return self.time_text(value)
        hours, minutes = divmod(round(value), 60)
        return f"{hours} h {minutes:02} min" if hours else f"{value:.3g} min"

    def distance_text(self, value: float) -> str:
        return f"{value:,.2f} {self.distance}".rstrip()

    def plan_text(self, vehicles: float, distance: float) -> str:
        return f"{counted(vehicles, 'vehicle')}, distance {self.distance_text(distance)}"

"""An upload with everything that its owner has answered and corrected. It outlives reruns and refreshes."""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any

from edfa.io.interpret.options import Options, Question, Reading
from edfa.io.interpret.reader import interpret, parse
from edfa.io.parse.grid import Row
from edfa.io.parse.sheet import Sheet
from edfa.model.errors import InstanceError
from edfa.model.instance import Instance


@dataclass(eq=False)
class Draft:
    name: str
    data: bytes
    parsed: Sheet | Instance
    most_customers: int
    answers: dict[str, Any] = field(default_factory=dict)
    columns: dict[str, str | None] = field(default_factory=dict)
    ignore: list[str] = field(default_factory=list)
    files: dict[str, tuple[str, bytes]] = field(default_factory=dict)  # the matrices and the present plan
    fleet: Sheet | None = None  # typed, edited, or from a file of its own
    fleet_columns: dict[str, str | None] = field(default_factory=dict)
    fleet_version: int = 0  # counts the tables that have taken its place
    plan_columns: tuple[object, dict[str, str | None]] = field(default_factory=lambda: (None, {}))  # with their file
    asked: dict[str, Question] = field(default_factory=dict)  # once asked, a question stays in its place
    key: str = field(default_factory=lambda: secrets.token_hex(4))
    _last: tuple[Sheet | Instance, Options, Reading | InstanceError] | None = None

    @classmethod
    def of(cls, name: str, data: bytes, most_customers: int, sheet: str | None = None) -> "Draft":
        return cls(name[:60], data, parse(data, sheet, most_customers=most_customers), most_customers)

    def in_encoding(self, encoding: str) -> "Draft":
        """The file read afresh, with the same answers and other files."""
        parsed = parse(self.data, encoding=encoding, most_customers=self.most_customers)
        answers = self.answers | {"encoding": encoding}
        return Draft(
            self.name,
            self.data,
            parsed,
            self.most_customers,
            answers,
            fleet=self.fleet,
            files=self.files,
            asked=self.asked,
        )

    def replace_fleet(self, fleet: Sheet | None, columns: dict[str, str | None] | None = None) -> None:
        self.fleet, self.fleet_columns, self.fleet_version = fleet, columns or {}, self.fleet_version + 1

    def read(self) -> Reading | InstanceError:
        """Reads again only after a change, since 5,000 stops take a second."""
        try:
            options = self._options()
        except InstanceError as error:
            return error
        if self._last is None or self._last[0] is not self.parsed or self._last[1] != options:
            self._last = None  # frees the old matrices first
            try:
                self._last = (self.parsed, options, interpret(self.parsed, self.name, options))
            except InstanceError as error:
                self._last = (self.parsed, options, error)
        return self._last[2]

    def _options(self) -> Options:
        times, distances = (
            self.files[name][1] if name in self.files else None for name in ("matrix", "distance_matrix")
        )
        return Options(
            dict(self.answers),
            dict(self.columns),
            tuple(self.ignore),
            times,
            distances,
            self.most_customers,
            self.fleet,
            dict(self.fleet_columns),
        )

    def set_rows(self, rows: list[Row]) -> None:
        if isinstance(self.parsed, Sheet) and rows != self.parsed.rows:
            self.parsed = replace(self.parsed, rows=rows)

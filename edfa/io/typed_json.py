"""Checks what a JSON file holds against the type that it should have. pydantic does the work.

pydantic is slow to import, so only `decoded` imports it. `Range` and `Checked` stand in for its own annotations.
"""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any

from edfa.model.errors import InputError, InstanceError

_NOT_AN_OBJECT = ("dataclass_type", "arguments_type", "named_tuple_type")  # pydantic's words for these name a class.
# This matches an escaped backslash, a pair of surrogates, or (in its group) a lone surrogate.
_ESCAPE = re.compile(r"\\(?:\\|ud[89ab]\w\w\\ud[c-f]\w\w|(ud[89a-f]\w\w))", re.IGNORECASE)


@dataclass(frozen=True)
class Range:
    """Limits a number, as in `Annotated[float, Range(0)]`. NaN lies in no range."""

    least: int = -(10**12)
    most: int = 10**12

    def __get_pydantic_core_schema__(self, kind: type, schema_of: Callable[[type], Any]) -> Any:
        return schema_of(kind) | {"ge": self.least, "le": self.most}


@dataclass(frozen=True)
class Checked:
    """Passes a JSON value through a function, which returns the value to convert or raises a `ValueError`."""

    function: Callable[[Any], Any]

    def __get_pydantic_core_schema__(self, kind: type, schema_of: Callable[[type], Any]) -> Any:
        from pydantic_core import core_schema

        return core_schema.no_info_before_validator_function(self._check, schema_of(kind))

    def _check(self, value: object) -> object:
        try:
            return self.function(value)
        except (TypeError, LookupError, AttributeError, ArithmeticError):
            raise ValueError("the value has the wrong form") from None


def object_with(*keys: str) -> Checked:
    """Require a JSON object that has these keys. pydantic alone would fill in defaults, or take a list's entries."""

    def check(value: dict[str, Any]) -> dict[str, Any]:
        if missing := [key for key in keys if key not in value]:
            raise ValueError(f"'{missing[0]}' is missing")
        return dict.copy(value)

    return Checked(check)


Integer = Annotated[int, Range()]
Number = Annotated[float, Range()]
Amount = Annotated[float, Range(0)]


def parsed(content: str | bytes) -> Any:
    """Parse JSON. Each lone surrogate becomes a question mark, because no page or file can hold such a character."""
    text = content if isinstance(content, str) else content.decode("utf-8-sig")
    return json.loads(_ESCAPE.sub(lambda escape: "?" if escape[1] else escape[0], text))


def decoded(kind: Any, document: Any, *place: str) -> Any:
    """Convert parsed JSON into `kind`, such as a dataclass. A `ValueError` names the first place that does not fit.

    `place` holds the keys that lead to the document, if it is a part of a larger one.
    """
    from pydantic import ValidationError

    try:
        return _adapter(kind).validate_python(document)
    except ValidationError as error:
        first = error.errors()[0]
        where = ".".join(map(str, (*place, *first["loc"]))) or "its start"
        if first["type"] in ("missing", "missing_argument"):
            raise ValueError(f"it lacks '{where}'") from None
        fault = "input should be an object" if first["type"] in _NOT_AN_OBJECT else first["msg"]
        fault = str(first.get("ctx", {}).get("error", fault))  # A `Checked` function has its own words.
        raise ValueError(f"{fault[0].lower()}{fault[1:].rstrip('.')}, at {where}") from None


@contextmanager
def refusing_damage(subject: str) -> Iterator[None]:
    """Turn each error that damaged JSON can cause in the block into an `InstanceError` about the `subject`."""
    try:
        yield
    except InputError:
        raise
    except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError, RecursionError) as error:
        fault = f"it lacks {error}" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InstanceError(f"{subject} is damaged: {fault}.") from None


@cache
def _adapter(kind: type) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)

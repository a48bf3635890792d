"""Checks what a JSON file holds against the type that it should have. pydantic does the work."""

from functools import cache
from typing import Any, TypeVar

Value = TypeVar("Value")


def decoded(kind: type[Value], document: Any) -> Value:
    """Convert parsed JSON into `kind`, such as a dataclass. A `ValueError` names the first place that does not fit."""
    from pydantic import ValidationError  # It is slow to import.

    try:
        return _adapter(kind).validate_python(document)  # type: ignore[arg-type]
    except ValidationError as error:
        first = error.errors()[0]
        raise ValueError(f"{first['msg'].lower()}, at {'.'.join(map(str, first['loc'])) or 'its start'}") from None


@cache
def _adapter(kind: type) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(kind)

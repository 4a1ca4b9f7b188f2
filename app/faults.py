"""How bad input is reported, whichever way it came in."""

import math
import reprlib
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from pydantic import BaseModel, Field, JsonValue

MAX_FAULTS = 100
"""The most that one answer lists."""


class Fault(BaseModel):
    """One thing that is wrong with the input, and where."""

    message: str
    path: str | None = Field(None, description="The place in a JSON body.", examples=["jobs[1].operations[0].duration"])
    row: int | None = Field(None, description="The row or line of a file, from 1.")
    column: str | None = Field(None, description="The header of a table's column.")
    job: str | None = Field(None, description="The id of the job that it concerns.")
    value: JsonValue = Field(None, description="The offending value, cut short if it is long.")
    parameter: str | None = Field(None, description="The query parameter or run field that settles it.")
    choices: list[str] | None = Field(None, description="Values that the parameter could take.")

    def __str__(self) -> str:
        place = [
            self.path,
            None if self.row is None else f"row {self.row}",
            None if self.column is None else f"column {self.column!r}",
            None if self.job is None else f"job {self.job!r}",
        ]
        where = ", ".join(filter(None, place))
        got = "" if self.value is None else f" (got {self.value!r})"
        return f"{where}: {self.message}{got}" if where else f"{self.message}{got}"


class InvalidInput(Exception):
    """Input that cannot be taken: a 422 over HTTP, and a message on the command line."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = [faults] if isinstance(faults, Fault) else list(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


def excerpt(value: object) -> JsonValue:
    """Any value as a fault may show it: short, and safe to write as JSON."""
    if isinstance(value, str):
        text = value if len(value) <= 80 else f"{value[:77]}..."
        return text.encode(errors="backslashreplace").decode().replace("\0", "\\0")
    if isinstance(value, float):
        if not math.isfinite(value):
            return str(value)
        return int(value) if value.is_integer() and abs(value) < 2**53 else value
    if isinstance(value, int):
        return value if abs(value) < 10**40 else "a number of more than 40 digits"
    return None if value is None else excerpt(reprlib.repr(value))


def json_path(steps: Iterable[str | int]) -> str:
    """Such as jobs[1].operations[0].duration."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{excerpt(step)}" for step in steps).removeprefix(".")


def suggestion(word: str, known: Sequence[str]) -> str:
    """The end of a message about an unknown word, if a known one is like it."""
    alike = get_close_matches(word[:80], known[:500], n=1)
    return f"; did you mean {alike[0]!r}?" if alike else ""

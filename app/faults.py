"""How bad input is reported, whichever way it came in."""

from collections.abc import Iterable

from pydantic import BaseModel, Field, JsonValue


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

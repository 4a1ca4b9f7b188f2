"""Markdown tables, printed a row at a time."""

from collections.abc import Iterable, Mapping
from statistics import fmean

MISSING = "-"


class Table:
    def __init__(self, title: str, *columns: str) -> None:
        print(f"\n### {title}\n")
        self.add(*columns)
        self.add(*["---"] * len(columns))

    def add(self, *cells: object) -> None:
        print("|", " | ".join(map(_text, cells)), "|", flush=True)


def _text(cell: object) -> str:
    match cell:
        case None:
            return MISSING
        case bool():
            return "yes" if cell else "no"
        case int() | float():
            return f"{cell:,.2f}".removesuffix(".00")
    return str(cell)


def percent(share: float | None, decimals: int = 2) -> str | None:
    return None if share is None else f"{share:.{decimals}%}"


def count(conditions: Iterable[bool]) -> str:
    held = list(conditions)
    return f"{sum(held)} of {len(held)}"


def mean(values: Iterable[float | None]) -> float | None:
    """None if any is missing: a mean over the rest would flatter a solver that gave no answer."""
    known = list(values)
    return None if None in known else fmean(known)


def print_records(title: str, records: Iterable[Mapping[str, object]]) -> None:
    """A table whose columns are the keys of its records."""
    table = None
    for record in records:
        table = table or Table(title, *record)
        table.add(*record.values())

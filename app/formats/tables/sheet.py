"""Rows of cells, whichever kind of file they came from."""

from collections.abc import Iterator
from dataclasses import dataclass

from app.formats.options import Format

Cell = str | float
"""A workbook's numbers stay numbers, since no decimal mark can confuse them. An empty cell is ""."""

Row = tuple[int, list[Cell]]
"""Its number in the file, from 1, and its cells."""

HEAD_ROWS = 50
MOST_COLUMNS = 16_384


@dataclass(frozen=True)
class Sheet:
    format: Format
    head: list[Row]
    """The first rows that are not empty, among which the header is."""
    rest: Iterator[Row]
    name: str | None = None
    separator: str | None = None


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    return f"{cell:.0f}" if cell % 1 == 0 and abs(cell) < 1e18 else f"{cell:.15g}"

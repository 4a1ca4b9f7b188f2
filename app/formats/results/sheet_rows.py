"""The rows of a worksheet as XML. XlsxWriter lays the workbook out, but takes several times as long over each cell."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from html import escape
from string import ascii_uppercase
from typing import Literal

Kind = Literal["text", "number", "moment", "share"]

DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001
DAY = timedelta(days=1)
# Excel spells what XML cannot hold as _x0007_, so text that looks like that is spelt out too.
SPELT_OUT = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

CellWriter = Callable[[str | float | None], str]


def cell_writer(kind: Kind, style: int) -> CellWriter:
    """From a value to all of its cell that follows the reference."""
    number = f' s="{style}"><v>%.16g</v></c>' if style else "><v>%.16g</v></c>"

    @lru_cache(maxsize=4096)
    def write(value: str | float | None) -> str:
        if value is None:
            return "/>"
        if not isinstance(value, str):
            return number % value
        if kind == "moment" and value > "1901":  # Excel knows no zones, and no earlier years.
            return number % ((datetime.fromisoformat(value[:19]) - DAY_ZERO) / DAY)
        text = SPELT_OUT.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value, quote=False))
        space = ' xml:space="preserve"' if text != text.strip() else ""
        return f' t="inlineStr"><is><t{space}>{text}</t></is></c>'

    return write


def rows_xml(columns: Sequence[Iterable[str]], first_row: int) -> Iterator[str]:
    """Each column holds what its `cell_writer` gave."""
    cells = "".join(f'<c r="{ascii_uppercase[at]}\0"%s' for at in range(len(columns)))
    template = f'<row r="\0">{cells}</row>'
    for number, row in enumerate(zip(*columns, strict=True), first_row):
        yield template.replace("\0", str(number)) % row

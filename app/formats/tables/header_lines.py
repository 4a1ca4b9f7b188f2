"""Headers that take more than one row."""

from dataclasses import replace
from itertools import zip_longest

from app.formats.tables import vocabulary as known
from app.formats.tables.columns import MOST_HEADERS, Layout
from app.formats.tables.headers import LONGEST_HEADER, TIME_ROLES, meaning_of
from app.formats.tables.sheet import Row, text_of
from app.formats.tables.vocabulary import fold

TEMPLATE_END = fold("Start entering data below this line")


def whole_header(header: Row, below: list[Row]) -> tuple[Row, list[Row]]:
    """The header with the words that its second line adds, and the rows that follow it."""
    for position, (_, cells) in enumerate(below):
        if fold(text_of(cells[0])[:LONGEST_HEADER]) == TEMPLATE_END:  # ERPNext describes each field first.
            return header, below[position + 1 :]
    if not below or len(header[1]) > MOST_HEADERS:
        return header, below
    pairs = list(zip_longest(_texts(header), _texts(below[0]), fillvalue=""))
    if any(low[:1].isdecimal() for _, low in pairs):
        return header, below
    roles = [(meaning_of(top).role, meaning_of(low).role) for top, low in pairs if top != low]
    if {("job", "job"), ("machine", "machine")} <= set(roles):  # SAP puts its field names under its labels.
        return header, below[1:]
    has_parts = any(top in TIME_ROLES and low in TIME_ROLES and top != low for top, low in roles)
    is_broken = any(not meaning_of(top).role and top and meaning_of(f"{top} {low}").role for top, low in pairs)
    if not has_parts and not (is_broken and any(fold(low) in known.UNIT_WORDS for _, low in pairs)):
        return header, below
    joined, spanning = [], ""
    for top, low in pairs:
        spanning = top or (spanning if meaning_of(low).role in TIME_ROLES else "")
        joined.append(_join(spanning, low))
    return (header[0], [*joined]), below[1:]


def take_units(header: Row, row: Row, layout: Layout) -> bool:
    """Whether the row is the header's second line, with the units in it. If so, the columns get them."""
    added = zip_longest(_texts(header), _texts(row), fillvalue="")
    texts = {index: fold(low) for index, (top, low) in enumerate(added) if low != top}
    texts = {index: text for index, text in texts.items() if text and text not in known.BARE_NUMBER}
    units = {index: known.UNIT_WORDS[text] for index, text in texts.items() if text in known.UNIT_WORDS}
    if not units or layout.roles["job"].index in texts or layout.roles["machine"].index in texts:
        return False
    for role, column in layout.roles.items():
        if column.index in units:
            layout.roles[role] = replace(column, meaning=replace(column.meaning, unit=units[column.index]))
    return True


def _texts(row: Row) -> list[str]:
    return [text_of(cell).strip()[:LONGEST_HEADER] for cell in row[1][:MOST_HEADERS]]


def _join(top: str, low: str) -> str:
    if not top or not low or top == low:
        return top or low
    texts = (f"{top} {low}", f"{low} {top}")
    # A lower line that is not understood must not leave its column to pass for the whole time.
    last_resort = texts[0] if meaning_of(top).role in TIME_ROLES else top
    return next((text for text in texts if meaning_of(text).role), last_resort)

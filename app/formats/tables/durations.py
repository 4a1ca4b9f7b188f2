"""Lengths of time: plain numbers, "1 h 30 min", "1:30:00" and "PT90M", brought to the instance's unit."""

import re
from functools import partial
from itertools import islice

from app.formats.options import UNITS, ClockFormat, Role, Unit
from app.formats.tables import vocabulary as known
from app.formats.tables.columns import Column
from app.formats.tables.headers import TIME_ROLES
from app.formats.tables.numbers import DIGITS, Numbers
from app.formats.tables.sheet import Cell, text_of
from app.formats.tables.table import LONGEST_VALUE, BadCell, Table
from app.formats.tables.vocabulary import fold
from app.shop.timing.clock import UNIT_SECONDS

CLOCK = re.compile(r"(?:(\d+)(?: days?,? |\.))?(\d+):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*([^\W\d_]*)\.?")
PART = re.compile(rf"({DIGITS})\s*([^\W\d_]+)\.?[\s,]*")
ISO = re.compile(r"P(?:([\d.,]+)D)?(?:T(?:([\d.,]+)H)?(?:([\d.,]+)M)?(?:([\d.,]+)S)?)?")
MOST_UNITS = 200

Length = tuple[float, Unit | None]


class Durations:
    """All the time columns of a table. They are read together because they must agree on a unit."""

    def __init__(self, table: Table, unit: Unit | None) -> None:
        self.table = table
        self.unit_columns: dict[str, Column] = {}
        lengths = {role: self._lengths(role) for role in TIME_ROLES if role in table.layout.roles}
        stated = self.stated = {
            length[1] for column in lengths.values() for length in set(column) if length and length[1]
        }
        self.unit: Unit | None = unit or (next(iter(stated)) if len(stated) == 1 else "minute" if stated else None)
        self.values = {role: self._converted(role, column, unit) for role, column in lengths.items()}
        implied = table.layout.implied_unit
        if implied and table.options.time_unit not in (None, implied) and implied in stated:
            table.warnings.append(f"The headers are Odoo's or ERPNext's, so plain numbers were read as {implied}s.")

    def _lengths(self, role: Role) -> list[Length | None]:
        table, column = self.table, self.table.layout.roles[role]
        default = column.meaning.unit or table.layout.implied_unit
        clock = table.options.clock or column.meaning.clock
        lengths = table.read(column, partial(_length, numbers=Numbers(table, column), clock=clock, unit=default))
        units = self._units(role)
        return [
            length and (length[0], length[1] or unit or default) for length, unit in zip(lengths, units, strict=True)
        ]

    def _units(self, role: Role) -> list[Unit | None]:
        table, layout = self.table, self.table.layout
        column = layout.roles[role]
        for candidate in layout.unit_columns(role):
            cells = set(table.cells[candidate.index]) - {""}
            spelt = {fold(text_of(cell)[:LONGEST_VALUE]) for cell in islice(cells, MOST_UNITS)}
            names_times, names_pieces = bool(spelt & known.UNIT_WORDS.keys()), bool(spelt & known.PIECES)
            certain = candidate.meaning.unit_for or candidate.meaning.key in known.TIME_UNITS
            # It may be the unit of the quantity, where "m" is metres.
            likely = names_times and not (
                names_pieces or column.meaning.unit or layout.implied_unit or cells <= {"m", "M"}
            )
            if candidate in layout.unknown:
                # Only its place and its cells speak for it.
                likely = likely and spelt <= known.UNIT_WORDS.keys() and not spelt <= known.DOUBTFUL_UNITS
                if likely:
                    table.warnings.append(f"{candidate.header!r} was read as the unit of {column.header!r}.")
            if cells and (certain or likely or candidate is layout.roles.get("unit")):
                self.unit_columns[f"{role}_unit"] = candidate
                return table.read(candidate, _unit)
        return table.read(None, _unit)

    def _converted(self, role: Role, lengths: list[Length | None], given: Unit | None) -> list[float | None]:
        values: dict[Length | None, float | None] = {None: None}
        for length in dict.fromkeys(lengths):
            if length is None:
                continue
            amount, unit = length
            values[length] = amount * UNIT_SECONDS[unit] / UNIT_SECONDS[self.unit] if unit and self.unit else amount
            if amount and self.unit and not (unit or given) and not self.table.faults:
                cause = BadCell("Other times state a unit, but this does not. Set `time_unit`.", "time_unit", [*UNITS])
                self.table.refuse(lengths.index(length), self.table.layout.roles[role], cause)
        return list(map(values.__getitem__, lengths))


def _unit(cell: Cell) -> Unit:
    if unit := known.UNIT_WORDS.get(fold(text_of(cell))):
        return unit
    raise BadCell("Expected a unit of time: s, min, h or d.")


def _length(cell: Cell, numbers: Numbers, clock: ClockFormat | None, unit: Unit | None) -> Length:
    if isinstance(cell, str):
        if found := CLOCK.fullmatch(cell):
            return _clock_minutes(found, clock, unit), "minute"
        if parts := parts_of(cell):
            if len(parts) == 1:
                return numbers.read(parts[0][0]), parts[0][1]
            return sum(numbers.read(digits) * UNIT_SECONDS[unit] for digits, unit in parts) / 60, "minute"
    try:
        amount = numbers.read(cell)
    except BadCell as error:
        if error.message == "Expected a number.":
            error.message = "Expected a length of time, such as 90, 1.5 h or 1:30:00."
        raise
    if amount < 0:
        raise BadCell("A length of time cannot be negative.")
    return amount, None


def parts_of(text: str) -> list[tuple[str, Unit]]:
    """The figures and units of "1 h 30 min"; none if that is not all there is to the text."""
    if iso := ISO.fullmatch(text):
        return [(digits, unit) for digits, unit in zip(iso.groups(), reversed(UNITS), strict=True) if digits]
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1min", text)
    parts, position = [], 0
    while (found := PART.match(text, position)) and (unit := known.UNIT_WORDS.get(fold(found[2]))):
        parts.append((found[1], unit))
        position = found.end()
    return parts if position == len(text) else []


def _clock_minutes(found: re.Match[str], clock: ClockFormat | None, unit: Unit | None) -> float:
    days, first, second, third, suffix = found.groups()
    if suffix:
        unit, clock = _unit(suffix), None
    if third or days:
        return int(days or 0) * 1440 + int(first) * 60 + int(second) + float((third or "0").replace(",", ".")) / 60
    if clock is None and unit not in ("hour", "minute") and int(first + second):
        message = "This can be hours and minutes, or minutes and seconds. Set `clock`."
        raise BadCell(message, "clock", ["h:mm", "m:ss"])
    minutes = int(first) * 60 + int(second)
    return minutes if clock == "h:mm" or (clock is None and unit == "hour") else minutes / 60

"""A job's weight, from a column of weights or of priorities."""

from functools import partial

from app.formats.tables.numbers import NUMBER, Numbers
from app.formats.tables.sheet import Cell
from app.formats.tables.table import BadCell, Table
from app.formats.tables.vocabulary import fold, words

WEIGHTS = {
    name: weight
    for weight, names in {
        0.5: "low, very low, lowest, c, niedrig, gering",
        1: "normal, medium, standard, not urgent, b, mittel, nicht dringend",
        2: "high, important, a, hoch, wichtig",
        4: "urgent, very high, rush, dringend, eilig, eil, sehr hoch",
        8: "very urgent, critical, highest, sehr dringend, kritisch",
    }.items()
    for name in words(names)
}


def read_weights(table: Table) -> list[float | None]:
    roles = table.layout.roles
    if column := roles.get("weight"):
        roles.pop("priority", None)
        return table.read(column, Numbers(table, column).read)
    if not (column := roles.get("priority")):
        return [None] * len(table.rows)
    priorities = table.read(column, partial(_priority, numbers=Numbers(table, column)))
    ranks = {priority for priority in priorities if priority is not None and not isinstance(priority, str)}
    weights: dict[str | float | None, float] = {name: WEIGHTS[name] for name in WEIGHTS}
    if ranks:
        least, most, order = min(ranks), max(ranks), table.options.priority_order
        shift = 1 - least if least <= 0 else 0
        weights |= {rank: (least + most - rank if order == "low_first" else rank) + shift for rank in ranks}
        if order is None and ranks == {0, 1}:
            table.warnings.append(
                f"In {column.header!r}, 1 was read as urgent and 0 as normal. If not, set `priority_order=low_first`."
            )
        elif order is None and least < most:
            message = f"Either {least:g} or {most:g} can be the most urgent. Set `priority_order`."
            cause = BadCell(message, "priority_order", ["high_first", "low_first"])
            table.refuse(priorities.index(most), column, cause)
    return list(map(weights.get, priorities))


def _priority(cell: Cell, numbers: Numbers) -> str | float:
    if not isinstance(cell, str) or NUMBER.fullmatch(cell.lstrip("-")):
        return numbers.read(cell)
    if (name := fold(cell).strip("0123456789")) in WEIGHTS:  # Also "1 - High".
        return name
    message = "Expected a number, A to C, or low, normal, high or urgent. `columns=priority:` leaves priorities out."
    raise BadCell(message, "columns", ["priority:"])

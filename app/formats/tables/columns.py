"""Which row is the header, and which column is read as what."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import lru_cache

from app.faults import Fault, InvalidInput, excerpt
from app.formats.draft import listed
from app.formats.options import ROLES, ReadOptions, Role, Unit
from app.formats.tables import vocabulary as known
from app.formats.tables.headers import TIME_ROLES, Meaning, meaning_of
from app.formats.tables.sheet import Row, text_of
from app.formats.tables.vocabulary import fold

MOST_CHOICES = 200
MOST_HEADERS = 500
NEEDS = {"job": "the job or order", "machine": "the machine or work centre", "duration": "how long an operation takes"}


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    """As written, but made unique."""
    meaning: Meaning


@dataclass
class Layout:
    columns: list[Column]
    roles: dict[Role, Column] = field(default_factory=dict)
    alternatives: list[Column] = field(default_factory=list)
    implied_unit: Unit | None = None
    """Odoo and ERPNext count in minutes without saying so."""

    def unit_columns(self, role: Role) -> list[Column]:
        """The columns that may give a time's unit, likeliest first. Only their cells can tell "MIN" from "PC"."""
        column = self.roles[role]
        named = [other for other in self.columns if other.meaning.unit_for in (role, column.meaning.role or role)]
        plain = [other for other in self.columns if other.meaning.role == "unit"]
        if "unit" in self.roles:
            return [*named, self.roles["unit"]]
        return named + sorted(plain, key=lambda other: other.index != column.index + 1)


def find_header(head: list[Row], options: ReadOptions) -> tuple[int, int]:
    """The header's position among the first rows, and how many of job, machine and duration it names."""
    mapped = {fold(header): role for role, header in _mapping(options.columns or "") if header}
    scores = []
    for _, cells in head:
        texts = [text for cell in cells[:MOST_HEADERS] if (text := text_of(cell).strip()[:200])]
        roles = {(mapped.get(fold(text)) if mapped else None) or meaning_of(text).role for text in texts}
        has_machine = "machine" in roles or not known.BARE_NUMBER.isdisjoint(meaning_of(text).key for text in texts)
        needed = ("job" in roles) + has_machine + ("duration" in roles or "time_per_piece" in roles)
        # Where little is known, a title is told from the header by being narrower.
        scores.append((needed if needed > 1 else 0, len(texts)))
        if needed == 3:
            return len(scores) - 1, 3
    best = max(score for score, _ in scores)
    widths = Counter(width for _, width in scores if width > 1)
    usual = widths.most_common(1)[0][0] if widths and not best else 0
    return next(at for at, (score, width) in enumerate(scores) if score == best and width >= usual), best


def lay_out(header: Row, options: ReadOptions, warnings: list[str]) -> Layout:
    row, cells = header
    layout = Layout(_columns([" ".join(text_of(cell).split()) for cell in cells]))
    chosen = _chosen(layout.columns, options, row)
    settled = set(chosen) | ({"duration", "time_per_piece"} if _settles_work(chosen) else set())
    taken = {column.index for columns in chosen.values() for column in columns}

    candidates: dict[Role, list[Column]] = {}
    for column in _in_context(layout, chosen, warnings):
        role = column.meaning.role
        if role and role != "unit" and role not in settled and column.index not in taken:
            candidates.setdefault(role, []).append(column)
    for role, columns in candidates.items():
        rank = min(column.meaning.rank for column in columns)
        chosen[role] = [column for column in columns if column.meaning.rank == rank]
    layout.alternatives = chosen.pop("alternatives", [])
    if not chosen.get("time_per_piece"):
        chosen |= {"quantity": [], "base_quantity": []}
    layout.roles = {role: columns[0] for role, columns in chosen.items() if columns}

    if faults := _doubts(chosen, row) + _gaps(layout, row):
        raise InvalidInput(faults)
    duration = layout.roles.get("duration")
    if duration and (duration.meaning.key in known.TOTAL_TIMES or layout.implied_unit):
        for part in ("setup", "teardown"):
            if part not in settled:
                layout.roles.pop(part, None)
    return layout


def _settles_work(chosen: dict[Role, list[Column]]) -> bool:
    return bool(chosen.get("duration") or chosen.get("time_per_piece"))


def _columns(headers: list[str]) -> list[Column]:
    seen: Counter[str] = Counter()
    columns = []
    for index, header in enumerate(headers):
        seen[header.casefold()] += 1
        count = seen[header.casefold()]
        unique = f"#{index + 1}" if not header else header if count == 1 else f"{header} #{count}"
        columns.append(Column(index, unique[:200], meaning_of(header)))
    return columns


@lru_cache(maxsize=16)
def _mapping(text: str) -> tuple[tuple[Role, str], ...]:
    pairs = []
    # A comma belongs to a header unless a role follows it.
    for pair in re.split(r",(?=\s*\w+\s*:)", text.strip(" ,")) if text.strip(" ,") else ():
        name, colon, header = pair.partition(":")
        role = next((role for role in ROLES if role == name.strip().lower()), None)
        if role is None or not colon:
            message = f"Expected pairs of role:header, where the role is one of {', '.join(ROLES)}."
            raise InvalidInput(Fault(message=message, value=excerpt(pair), parameter="columns"))
        pairs.append((role, " ".join(header.split())))
    return tuple(pairs)


def _chosen(columns: list[Column], options: ReadOptions, row: int) -> dict[Role, list[Column]]:
    """What `columns` maps. The last pair for a role wins, but alternatives add up."""
    chosen: dict[Role, list[Column]] = {}
    for role, header in _mapping(options.columns or ""):
        found = [column for column in columns if column.header.casefold() == header.casefold()] or [
            column for column in columns if fold(header) and fold(column.header) == fold(header)
        ]
        if header and len(found) != 1:
            message = f"No single column has this header. The headers are {_headers(columns)}."
            raise InvalidInput(_mapping_fault(message, row, _pairs(role, columns), header))
        chosen[role] = (chosen.get(role, []) if role == "alternatives" else []) + found
    uses = Counter(column.header for role, found in chosen.items() for column in found if role in (*NEEDS, *TIME_ROLES))
    if twice := [header for header, count in uses.items() if count > 1]:
        raise InvalidInput(Fault(message="One column is mapped to two roles.", value=twice[0], parameter="columns"))
    return chosen


def _in_context(layout: Layout, chosen: dict[Role, list[Column]], warnings: list[str]) -> list[Column]:
    """The columns, with the meanings that depend on which system wrote the other headers."""
    keys = {column.meaning.key for column in layout.columns}
    written = {fold(column.header) for column in layout.columns}
    roles = {column.meaning.role for column in layout.columns} | {role for role in chosen if chosen[role]}
    nested = any(column.meaning.in_child_table for column in layout.columns)
    odoo_orders = not keys.isdisjoint(known.ODOO_ORDERS)
    business_central = not written.isdisjoint(known.BUSINESS_CENTRAL_ORDERS) or (
        not keys.isdisjoint(known.BARE_NUMBER) and not written.isdisjoint(("type", "art")) and "operation" in roles
    )
    odoo = not keys.isdisjoint(known.ODOO_DURATIONS) and (nested or odoo_orders or bool(keys & known.WORK_ORDER))
    erpnext = "workstation" in keys and (nested or not keys.isdisjoint(known.ERPNEXT_MINUTES))
    layout.implied_unit = "minute" if odoo or erpnext else None

    def reread(column: Column) -> tuple[Role | None, int]:
        key, role, rank = column.meaning.key, column.meaning.role, column.meaning.rank
        child = column.meaning.in_child_table
        if key in known.WORK_ORDER and (child or odoo_orders or (odoo and "reference" in keys)):
            return "name", -1
        if key in ("id", "name") and nested:
            return ("name", 0) if child and key == "name" else (None, 0) if child else ("job", 2 + (key == "id"))
        if (role == "job" and child and rank) or (odoo and key in ("duration", "dauer")):
            return None, 0
        if business_central and key in known.BARE_NUMBER:
            return "machine", -1
        if business_central and key in known.LOT_SIZE:
            return "base_quantity", 0
        if key in known.RUN_TIMES and role == "duration" and not _settles_work(chosen):
            if "quantity" in roles and (business_central or "base_quantity" in roles):
                return "time_per_piece", 0
            if business_central or "quantity" in roles:
                per_piece = "quantity" in roles and key in known.PER_PIECE_RUN_TIMES
                warnings.append(_run_time_warning(column.header, per_piece))
                return "time_per_piece" if per_piece else "duration", 0
        return (role, rank - child) if role == "name" or rank == 0 else (role, rank)

    rereadings = [(column, *reread(column)) for column in layout.columns]
    return [replace(column, meaning=replace(column.meaning, role=role, rank=rank)) for column, role, rank in rereadings]


def _run_time_warning(header: str, per_piece: bool) -> str:
    taken, other = ("one piece", "duration") if per_piece else ("the whole order", "time_per_piece")
    return f"{header!r} was read as the time for {taken}. If it is not, set `columns={other}:{header}`."


def _doubts(chosen: dict[Role, list[Column]], row: int) -> list[Fault]:
    """Roles that several columns could have."""
    faults = []
    groups: list[list[Role]] = [[role] for role in chosen if role not in ("duration", "time_per_piece")]
    for roles in [*groups, ["duration", "time_per_piece"]]:
        rivals = [(role, column) for role in roles for column in chosen.get(role, [])]
        if len(rivals) > 1 and roles not in (["name"], ["status"]):
            headers = listed([column.header for _, column in rivals])
            message = f"Several columns could give the {roles[0]}: {headers}. Choose one with `columns`."
            faults.append(_mapping_fault(message, row, [f"{role}:{column.header}" for role, column in rivals]))
    return faults


def _gaps(layout: Layout, row: int) -> list[Fault]:
    """Roles that no column has, though the table needs them."""
    roles, faults = layout.roles, []
    if "machine" not in roles and layout.alternatives:
        roles["machine"] = layout.alternatives.pop(0)
    for role in ("job", "machine", "duration"):
        if role not in roles and not (role == "duration" and "time_per_piece" in roles):
            message = (
                f"No column is known to give {NEEDS[role]}. The headers are {_headers(layout.columns)}. "
                f"Name it with `columns={role}:HEADER`."
            )
            faults.append(_mapping_fault(message, row, _pairs(role, layout.columns)))
    if "time_per_piece" in roles and "quantity" not in roles and "duration" not in roles:
        header = roles["time_per_piece"].header
        message = (
            f"{header!r} is a time per piece, but no column is known to give the quantity. "
            "Name one with `columns`, or read it as the whole duration."
        )
        faults.append(_mapping_fault(message, row, [f"duration:{header}", *_pairs("quantity", layout.columns)]))
    return faults


def _headers(columns: list[Column]) -> str:
    return listed([column.header for column in columns], most=20)


def _pairs(role: str, columns: list[Column]) -> list[str]:
    return [f"{role}:{column.header}" for column in columns]


def _mapping_fault(message: str, row: int, choices: list[str], value: str | None = None) -> Fault:
    return Fault(message=message, row=row, value=value, parameter="columns", choices=choices[:MOST_CHOICES])

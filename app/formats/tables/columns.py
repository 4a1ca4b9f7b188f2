"""Which row is the header, and which column is read as what."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache

from app.faults import Fault, InvalidInput, excerpt
from app.formats.draft import listed
from app.formats.options import ROLES, ReadOptions, Role, Unit
from app.formats.tables import vocabulary as known
from app.formats.tables.headers import TIME_ROLES, Meaning, meaning_of
from app.formats.tables.sheet import Row, text_of
from app.formats.tables.systems import System
from app.formats.tables.vocabulary import fold

MOST_CHOICES = 200
MOST_HEADERS = 500
WORK: list[Role] = ["duration", "time_per_piece"]
"""A table has one or the other."""
NEEDS = {"job": "the job or order", "machine": "the machine or work centre", "duration": "how long an operation takes"}


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    """As written, but made unique."""
    meaning: Meaning

    @property
    def is_unnamed(self) -> bool:
        return self.header == f"#{self.index + 1}"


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
            return [*named[:1], self.roles["unit"]]
        # A unit that follows another time belongs to that one, unless it is the only one.
        times = {self.roles[other].index for other in TIME_ROLES if other in self.roles}
        beside = [other for other in plain if other.index == column.index + 1]
        shared = [other for other in plain if other.index - 1 not in times or len(plain) == 1]
        unknown = [other for other in self.columns[column.index + 1 : column.index + 2] if other in self.unknown]
        return named[:1] + beside + unknown + shared[:3]

    @property
    def unknown(self) -> list[Column]:
        """The columns whose headers say nothing, and that no mapping names."""
        taken = {column.index for column in (*self.roles.values(), *self.alternatives)}
        return [
            each for each in self.columns if not (each.meaning.role or each.meaning.unit_for or each.index in taken)
        ]


def find_header(head: list[Row], options: ReadOptions) -> tuple[int, int]:
    """The header's position among the first rows, and how many of job, machine and duration it names."""
    mapped = {fold(header): role for role, header in _mapping(options.columns or "") if header}
    scores = []
    for _, cells in head:
        texts = [text for cell in cells[:MOST_HEADERS] if (text := text_of(cell).strip()[:200])]
        roles = {(mapped.get(fold(text)) if mapped else None) or meaning_of(text).role for text in texts}
        has_number = not known.BARE_NUMBER.isdisjoint(meaning_of(text).key for text in texts)
        has_machine = "machine" in roles or "machine_group" in roles or has_number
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
    if len(cells) < 3 and not any(column.meaning.role for column in layout.columns):
        message = (
            "The file is in no known format. Send JSON, a table with columns for job, machine and duration, "
            "or a benchmark file that opens with the numbers of jobs and machines."
        )
        raise InvalidInput(Fault(message=message, row=row, value=excerpt(layout.columns[0].header)))
    chosen = _chosen(layout.columns, options, row)
    settled = set(chosen)
    taken = {column.index for columns in chosen.values() for column in columns}

    system = System([column.meaning for column in layout.columns], {role for role in chosen if chosen[role]})
    layout.implied_unit = "minute" if system.odoo or system.erpnext else None

    candidates: dict[Role, dict[int, list[Column]]] = {}
    for column in layout.columns:
        role, rank = system.role_of(column.meaning)
        if role and role != "unit" and role not in settled and column.index not in taken:
            candidates.setdefault(role, {}).setdefault(rank, []).append(column)
            warnings += system.warnings(column.header, column.meaning)
    chosen |= {role: by_rank[min(by_rank)] for role, by_rank in candidates.items()}
    layout.alternatives = chosen.pop("alternatives", [])
    groups = chosen.pop("machine_group", [])
    if not chosen.get("machine") and not layout.alternatives:
        chosen["machine"] = groups
        warnings += [f"Each group in {group.header!r} was read as one machine." for group in groups]
    elif chosen.get("machine") and len(groups) == 1:
        chosen["machine_group"] = groups
    has_quantity = bool(chosen.get("quantity"))
    if not chosen.get("time_per_piece"):
        if "quantity" in settled and has_quantity:
            warnings.append("The quantity was not used: it multiplies a `time_per_piece`, not a `duration`.")
        chosen |= {"quantity": [], "base_quantity": []}
    layout.roles = {role: columns[0] for role, columns in chosen.items() if columns}

    if faults := _doubts(chosen, row) + _gaps(layout, row):
        raise InvalidInput(faults)
    duration = layout.roles.get("duration")
    if duration and has_quantity and "duration" not in settled and system.may_be_per_piece_or_not(duration.meaning):
        message = f"{duration.header!r} can be the time for the whole order or for one piece. Choose with `columns`."
        raise InvalidInput(_mapping_fault(message, row, [f"{role}:{duration.header}" for role in WORK]))
    if duration and duration.meaning.key in known.TOTAL_TIMES:
        for part in ("setup", "teardown"):
            if part not in settled:
                layout.roles.pop(part, None)
    return layout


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
        if found and role in WORK:
            chosen |= {other: [] for other in WORK}
        chosen[role] = (chosen.get(role, []) if role == "alternatives" else []) + found
    uses = Counter(column.header for role, found in chosen.items() for column in found if role in (*NEEDS, *TIME_ROLES))
    if twice := [header for header, count in uses.items() if count > 1]:
        raise InvalidInput(Fault(message="One column is mapped to two roles.", value=twice[0], parameter="columns"))
    return chosen


def _doubts(chosen: dict[Role, list[Column]], row: int) -> list[Fault]:
    """Roles that several columns could have."""
    faults = []
    for roles in [WORK] + [[role] for role in chosen if role not in WORK]:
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
        roles["machine"] = layout.alternatives[0]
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

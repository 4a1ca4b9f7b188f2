"""Rows that hold no data: totals, rules, comments, and the header where a printed list repeats it."""

import re

from app.formats.tables.columns import Layout
from app.formats.tables.headers import TIME_ROLES
from app.formats.tables.sheet import Cell, Row, text_of, trimmed
from app.formats.tables.vocabulary import TOTAL_WORDS, fold

RULE = re.compile(r"[-=_+*|: \u2013\u2014]*")
GROUP_HEADING = re.compile(r".* \(\d+\)")
LONGEST_LABEL = 100


class Filler:
    """A row with a machine is data, whatever else it says. So is one with an operation's number."""

    def __init__(self, header: Row, layout: Layout) -> None:
        roles = layout.roles
        self.job, self.machine = roles["job"].index, roles["machine"].index
        self.numbers = [roles[role].index for role in roles if role in ("operation", "sequence")]
        self.times = [roles[role].index for role in TIME_ROLES if role in roles]
        self.header = _text(header[1][self.job]), _text(header[1][self.machine])
        self.is_machine: dict[Cell, bool] = {}

    def has_machine(self, cells: list[Cell]) -> bool:
        """The quick test, for every row."""
        cell = cells[self.machine]
        if cell not in self.is_machine:
            text = _text(cell)
            self.is_machine[cell] = not (text == self.header[1] or RULE.fullmatch(text) or _says_total(text))
        return self.is_machine[cell]

    def includes(self, cells: list[Cell]) -> bool:
        job, machine = _text(cells[self.job]), _text(cells[self.machine])
        texts = [text for cell in cells if cell != "" and (text := _text(cell))]
        labels = [text for text in texts if not RULE.fullmatch(text)]
        if not labels or (job, machine) == self.header:
            return True
        if not RULE.fullmatch(machine):
            return machine == labels[0] and fold(machine) in TOTAL_WORDS
        if any(_text(cells[index])[:1].isdecimal() for index in self.numbers):
            return fold(labels[0]) in TOTAL_WORDS  # Whoever sums every column sums these too.
        if labels[0].startswith("# ") or fold(labels[0]) in TOTAL_WORDS:
            return True
        # SAP stars its sums, and Odoo heads a group with its name, its count and its sums.
        is_sum = not texts[0].strip("*") or GROUP_HEADING.fullmatch(labels[0]) or any(map(_says_total, labels[:2]))
        return bool(is_sum) and any(_text(cells[index]) for index in self.times)


def _text(cell: Cell) -> str:
    return text_of(trimmed(cell))[:LONGEST_LABEL]


def _says_total(text: str) -> bool:
    return not TOTAL_WORDS.isdisjoint(map(fold, text.split()))

"""Whatever the bytes, a reader gives a shop that reads back as itself, or a refusal that can be sent as JSON."""

import os
import random

from app.faults import InvalidInput
from tests.support.files import DATED, EXPORTS, read, workbook

ROUNDS = int(os.environ.get("HEADRACE_FUZZ_ROUNDS", "600"))
SAMPLES = [
    *(path.read_bytes() for path in sorted(EXPORTS.glob("*.[ct]*"))),
    b"2 3 1.5\n2 2 1 5 3 4 1 2 6\n1 1 3 7\n",
    b"2 3\n0 4 -1 -1\n2 5 0 0 1 6 -1 -1\n",
    b"job;seq;op;machine;alternatives;setup;unit;te;qty;base qty;lag;release;due;priority;after;family;status\n"
    b"A;1;10;m1;m2|m3;0,5;h;2 min;10;2;1:30:00;5.1.27;14 Jan 2027 4 pm;high;;red;done\n"
    b";2;20;m2;;1;min;PT2M;;;;;;;;;\nB;1;10;m1;;5;s;1h 5m;1.000,5;1;2 h;480;46401;2;A;blue;\n",
]
PIECES = [
    *(bytes([byte]) for byte in b"\n\t ,;|\"'-+.:/*#()[]{}0019eTPh\x00\xff\xc3"),
    *(text.encode() for text in ("²", "\u0663", "\u2028", "\xa0", "ß", "\ufeff", "\x1c", "\u2212", "①")),
    *(b"", b"1e99", b"1e-400", b"9" * 25, b"-1 -1", b"nan", b"Total", b"min", b"Times", b"0001-01-01", b"9999-12-31"),
    *(b"24:00", b" +99:99", b'="', b"sep=", b"unit", b"due", b"weight", b"job", b"1_0", b"1 000", b"Run Time"),
]
HEADERS = [
    "due",
    "release",
    "due (d)",
    "priority",
    "weight",
    "op",
    "seq",
    "setup",
    "unit",
    "after",
    "alternatives",
    "lag",
]
CELL_PIECES = [
    *"0129.,:-+/ |'eEhdmTPZ²\u0663\u2212\u0130",
    *(
        "",
        "30",
        "000",
        "1e308",
        "1e-320",
        "2027",
        "2027-01-14",
        "14.1.",
        "Jan",
        " 23:59",
        "pm",
        "PT",
        "Total",
        "9" * 15,
    ),
]
OPTIONS = [{}, DATED, DATED, DATED | {"date_order": "ymd", "decimal": "comma", "clock": "m:ss"}, {"start": "²²²²"}]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randrange(len(data) + 1), chance.randrange(len(data) + 1)
        piece = chance.choice(PIECES) if chance.random() < 0.8 else data[other : other + chance.randrange(40)]
        data = data[:at] + piece + data[at + chance.choice([0, 0, 1, 2, 5, 20]) :]
    return data


def random_table(chance):
    """Good rows, but for a few cells made of the pieces that the cell readers look for."""
    extra = chance.sample(HEADERS, chance.randint(1, 3))
    rows = [["job", "machine", chance.choice(["duration", "time (h)", "te;qty"]), *extra]]
    for _ in range(chance.randint(1, 3)):
        row = [chance.choice("AB"), chance.choice("mn"), *["2"] * (1 + rows[0][2].count(";")), *["1"] * len(extra)]
        row[chance.randrange(len(row))] = "".join(chance.choices(CELL_PIECES, k=chance.randint(0, 5)))
        rows.append(row)
    return "\n".join(map(";".join, rows)).encode()


def is_taken(data, options):
    try:
        shop = read(data, **options).shop
    except InvalidInput as refusal:
        found = refusal.faults
    except Exception as error:
        error.add_note(f"on {data!r} with {options}")
        raise
    else:
        assert read(shop.definition_json).shop.definition == shop.definition
        return True
    assert found
    assert all(fault.message and fault.model_dump_json() for fault in found)
    return False


def test_mutated_text():
    chance = random.Random(1)
    taken = [is_taken(mutated(chance.choice(SAMPLES), chance), chance.choice(OPTIONS)) for _ in range(ROUNDS)]
    assert 0.05 < sum(taken) / ROUNDS < 0.95


def test_random_cells():
    chance = random.Random(1)
    taken = [is_taken(random_table(chance), chance.choice(OPTIONS)) for _ in range(ROUNDS)]
    assert 0.05 < sum(taken) / ROUNDS < 0.95


def test_mutated_workbooks():
    chance, data = random.Random(1), workbook({"Plan": [["job", "machine", "duration"], ["A", "saw", 1]]})
    for _ in range(ROUNDS // 150):
        damaged = bytearray(data)
        damaged[chance.randrange(len(data))] = chance.randrange(256)
        is_taken(bytes(damaged), {})

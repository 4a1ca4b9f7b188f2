import copy
import json
import random
from pathlib import Path

import pytest

from app.faults import InvalidInput
from app.limits import Limits
from app.shop import Changes, build_shop, check_posted, derive, describe, parse_json, validated
from tests.support.oracle import Oracle
from tests.support.random_shops import LIMITS, posted, random_changes, random_shop, schedule_of
from tests.support.small_shops import refusal

ODD_VALUES = [
    *(None, True, 0, -1, 0.5, 1e-9, 3e7, -3e7, 1e11, 1e14, -1e14, 1e300, 10**400, float("inf"), float("nan")),
    *(
        "",
        " ",
        "0",
        "J0",
        "saw",
        "a",
        "\0",
        "\ud800",
        "٣",
        "{other}",
        "x" * 300,
        "24:00",
        "7:30",
        "sun",
        "second",
        "day",
    ),
    *("2027-02-30", "2027-W01-1", "1000-01-01", "8999-12-31", "8999-12-31T23:59:59-23:59", "2027-03-28T02:30"),
    *([], {}, [[]], [None], [{}], {"id": []}, ["J0", "J1"]),
]


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "not valid JSON"),
        (b'{"jobs": [1,]}', "line 1"),
        (b'{"a": NaN}', "not valid JSON"),
        (b'{"a": "\\ud800"}', "not valid JSON"),
        (b'{"a": "\xff"}', "not valid JSON"),
        (b"\xff\xfe{\x00\x00\xd8", "UTF-16"),
        (b"1" * 5000, "not valid JSON"),
        (b'{"a": "\\u0000"}', "NUL"),
        (b'[{"a": 1, "b": {"c": ":", "\\u0063": "\\u003a"}}]', "same key twice"),
        (b"[" * 33 + b"]" * 33, "nested deeper"),
        (b'{"a":' * 100_000, "nested deeper"),
        (b"[" + b"[]," * 3_000_000 + b"0]", "more values"),
        (json.dumps({key: [{}] for key in range(101)}).encode(), "more than 100 fields"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_json_that_is_refused(data, words):
    assert words in refusal(parse_json, data, LIMITS).message


def test_a_syntax_fault_shows_its_line():
    fault = refusal(parse_json, b'{\n "jobs": [\n  {"id": PO-1}\n]}', LIMITS)
    assert (fault.row, fault.value) == (3, '{"id": PO-1}')


def test_a_repeated_key_is_named_with_its_line():
    fault = refusal(parse_json, '{"jobs": [\n{"Säge": 1, "Säge": 2}]}'.encode(), LIMITS)
    assert (fault.row, fault.value) == (2, "Säge")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_brackets_and_escapes_inside_text_are_text(encoding):
    value = {"é:": ['"[[[[{{{{', "\\", "[[[[", "\\u0000", "\\u003a", ""]}
    assert parse_json(json.dumps(value, ensure_ascii=False).encode(encoding), Limits(max_json_depth=2)) == value


def test_damaged_text_is_read_as_the_standard_library_reads_it_or_refused():
    text, chance, taken = (Path(__file__).parent / "cases/setups.json").read_bytes(), random.Random(0), 0
    for _ in range(1000):
        at = chance.randrange(len(text))
        data = text[:at] + chance.choice([chance.randbytes(1), b'"', b"\\", b"]", b"e999", b""]) + text[at + 1 :]
        try:
            assert parse_json(data, LIMITS) == json.loads(data)
            taken += 1
        except InvalidInput as error:
            error.faults[0].model_dump_json()
    assert 0 < taken < 1000


def damaged(chance, document):
    document = copy.deepcopy(document)
    slots, pending = [], [document]
    for node in pending:
        keys = list(node) if isinstance(node, dict) else range(len(node))
        slots += [(node, key) for key in keys]
        pending += [node[key] for key in keys if isinstance(node[key], dict | list)]
    for node, key in chance.sample(slots, chance.randint(1, 2)):
        node[key] = chance.choice(ODD_VALUES)
    return document


def outcome(action, *arguments):
    """None for a refusal, which must be fit to send."""
    try:
        return action(*arguments)
    except InvalidInput as error:
        faults = error.faults
    assert all(fault.path and json.loads(fault.model_dump_json()) for fault in faults)
    return None


@pytest.mark.parametrize("seed", range(40))
def test_damaged_bodies_are_taken_or_refused_but_break_nothing(seed):
    chance = random.Random(seed)
    shop = random_shop(chance, 4)
    placement = Oracle(shop.definition).random_placement(chance)
    schedule = schedule_of(shop, placement)
    changes = random_changes(chance, shop, placement)
    view = describe(shop, schedule).model_dump()

    def replan(raw):
        return derive(shop, schedule, validated(Changes, raw), LIMITS)

    for _ in range(15):
        for made in (
            outcome(build_shop, damaged(chance, shop.definition), LIMITS),
            outcome(replan, damaged(chance, changes)),
        ):
            if made:
                assert build_shop(parse_json(made.definition_json, LIMITS), LIMITS).definition == made.definition
        body = damaged(chance, posted(placement) | {"objectives": view["objectives"]})
        if report := outcome(check_posted, shop, body, None, LIMITS):
            assert json.loads(report.model_dump_json())["feasible"] == (not report.violations)


@pytest.mark.parametrize("raw", ODD_VALUES, ids=range(len(ODD_VALUES)))
def test_a_body_that_is_no_instance_is_refused(raw):
    assert outcome(build_shop, raw, LIMITS) is None
    assert outcome(build_shop, {"jobs": raw}, LIMITS) is None

"""Reading JSON that may be hostile."""

import json
import re
from collections import Counter

import numpy as np
from pydantic_core import from_json, to_json

from app.faults import Fault, InvalidInput, excerpt
from app.limits import Limits

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}:,'))
_NESTING = bytes(1 if byte in b"[{" else 255 if byte in b"]}" else 0 for byte in range(256))


def parse_json(data: bytes, limits: Limits) -> object:
    """Refuses what is not strict JSON, is nested too deep, repeats a key, or holds text that cannot be stored."""
    data = _as_utf8(data)
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    structure = _structure(unescaped)
    _check_structure(structure, limits)
    if b"\\u0000" in unescaped:
        raise InvalidInput(Fault(message="text may not hold the NUL character", value="\\u0000"))
    try:
        parsed = from_json(data, allow_inf_nan=False)
    except ValueError as error:
        raise InvalidInput(_syntax_fault(data, str(error))) from None
    # Counting keys is far quicker than watching each object as it is read, so that is done only to name the key.
    written = to_json(parsed).replace(b"\\\\", b"").replace(b'\\"', b"")
    if _structure(written).count(b":") != structure.count(b":"):
        json.loads(data, object_pairs_hook=_refuse_repeated_key, parse_int=str)
    return parsed


def _as_utf8(data: bytes) -> bytes:
    encoding = json.detect_encoding(data)
    try:
        return data if encoding == "utf-8" else data.decode(encoding).encode()
    except UnicodeError:
        raise InvalidInput(Fault(message=f"not valid JSON: the text is not {encoding.upper()}")) from None


def _structure(unescaped: bytes) -> bytes:
    """The brackets, colons and commas that are not inside strings."""
    marks = np.frombuffer(unescaped.translate(None, _NOT_STRUCTURE).replace(b'""', b""), dtype=np.uint8)
    quote = marks == ord('"')
    return marks[~(quote | np.logical_xor.accumulate(quote))].tobytes()


def _check_structure(structure: bytes, limits: Limits) -> None:
    # "[]," is 3 bytes of text and 70 of memory. No instance that fits the body limit is as dense as this allows.
    containers = structure.count(b"[") + structure.count(b"{")
    if containers > limits.max_body_bytes // 16 or len(structure) > limits.max_body_bytes // 2:
        raise InvalidInput(Fault(message="the JSON holds too many values for the limit HEADRACE_MAX_BODY_BYTES"))
    brackets = np.frombuffer(structure.translate(_NESTING, b":,"), dtype=np.int8)[: 2 * containers]
    depth = int(brackets.cumsum(dtype=np.int32).max(initial=0))
    if depth > limits.max_json_depth:
        message = f"the JSON is nested deeper than the limit of {limits.max_json_depth} (HEADRACE_MAX_JSON_DEPTH)"
        raise InvalidInput(Fault(message=message, value=depth))


def _syntax_fault(data: bytes, reason: str) -> Fault:
    fault = Fault(message=f"not valid JSON: {reason}")
    if place := re.search(r"line (\d+) column (\d+)$", reason):
        fault.row, column = int(place[1]), int(place[2])
        newlines = np.flatnonzero(np.frombuffer(data, dtype=np.uint8) == ord("\n"))
        at = column + (int(newlines[fault.row - 2]) + 1 if 2 <= fault.row <= len(newlines) + 1 else 0)
        fault.value = excerpt(data[max(at - 30, 0) : at + 20].decode(errors="replace").strip()) or None
    return fault


def _refuse_repeated_key(pairs: list[tuple[str, object]]) -> None:
    if len(dict(pairs)) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InvalidInput(Fault(message="an object has the same key twice", value=excerpt(key)))

"""Raw measurements, kept as a JSON object a line so that tables and plots can be made again without measuring."""

import json
from collections.abc import Callable
from pathlib import Path


class Rows:
    def __init__(self, path: Path | None, *, again: bool = False) -> None:
        self._path = path
        self._again = again
        lines = path.read_text().splitlines() if path and path.exists() else []
        self._saved = {_canonical(row["of"]): row["measured"] for row in map(json.loads, lines)}

    def recall(self, of: dict, measure: Callable[[], dict], *, peer: bool = False) -> dict:
        """The latest row for `of`, which must name all that the result depends on; measured now if there is none."""
        saved = self._saved.get(_canonical(of))
        if saved is not None and (peer or not self._again):
            return saved
        measured = measure()
        if self._path:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a") as file:
                print(json.dumps({"of": of, "measured": measured}), file=file)
        return measured


def _canonical(of: dict) -> str:
    return json.dumps(of, sort_keys=True)

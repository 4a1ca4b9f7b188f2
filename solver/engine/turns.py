"""One thread at a time at the shared state."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Condition


class Turns:
    """In a strict rota, what each thread sees does not depend on which of them is faster."""

    def __init__(self, lanes: int, strict: bool) -> None:
        self._strict, self._rota, self._changed = strict, deque(range(lanes)), Condition()

    @contextmanager
    def take(self, lane: int) -> Iterator[None]:
        with self._changed:
            self._changed.wait_for(lambda: not self._strict or self._rota[0] == lane)
            yield
            self._rota.rotate(-1)
            self._changed.notify_all()

    def leave(self, lane: int) -> None:
        with self._changed:
            self._rota.remove(lane)
            self._changed.notify_all()

"""A machine's working time in ticks, with no horizon."""

from collections.abc import Sequence

from solver import Calendar, Span
from solver.checker import WorkingTime, gaps


class Hours:
    """It looks at as much of the calendar as the questions need."""

    def __init__(self, calendar: Calendar | None, downtime: Sequence[Span]) -> None:
        self._calendar, self._downtime = calendar, downtime
        self._window: Span | None = None
        self._clock = WorkingTime((), (), 0, 0)

    def worked(self, since: int, until: int) -> int:
        return int(self._covering(since, until).between(since, until)) if since < until else 0

    def finish(self, start: int, work: int) -> int:
        """When so much work is done, if it goes on from `start`."""
        end = start + work
        while work:
            clock = self._covering(start, end)
            needed = int(clock.first_at(clock.reading(start) + work))
            if needed <= end:
                break
            end = needed
        return end

    def _covering(self, since: int, until: int) -> WorkingTime:
        low, high = self._window or (since, since)
        if self._window is None or since < low or until > high:
            # Growing by its own length keeps the number of times that it grows small.
            length = max(high, until) - min(low, since)
            low, high = since - length if since < low else low, until + length if until > high else high
            off_shift = gaps(self._calendar(low, high), low, high) if self._calendar else []
            self._window, self._clock = (low, high), WorkingTime(off_shift, self._downtime, low, high)
        return self._clock

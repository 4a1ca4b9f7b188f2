"""Round marks for the time axis of a chart."""

import math
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

from app.shop import ScheduleView
from app.shop.timing.clock import UNIT_SECONDS

MOST_MARKS = 14
MINUTE, HOUR, DAY = 60, 3600, 86_400
CLOCK_STEPS = (
    *(minutes * MINUTE for minutes in (1, 2, 5, 10, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 3, 6, 12)),
    *(days * DAY for days in (1, 2, 7, 14, 28, 56, 91, 182, 364)),
)

Mark = tuple[float, str, str]
"""A time, its label, and a second line of the label."""


def marks(view: ScheduleView, since: float, until: float) -> list[Mark]:
    if view.start and view.time_unit:
        seconds = UNIT_SECONDS[view.time_unit]
        span = (until - since) * seconds
        if 2 * MINUTE <= span <= CLOCK_STEPS[-1] * MOST_MARKS:
            zone = ZoneInfo(view.time_zone or "UTC")
            zero = datetime.fromisoformat(view.start).astimezone(UTC)
            moments = _round_moments((zero + timedelta(seconds=since * seconds)).astimezone(zone), span)
            times = [(moment.timestamp() - zero.timestamp()) / seconds for moment in moments]
            labelled = zip(times, _labels(moments), strict=True)
            return [(time, *label) for time, label in labelled if since <= time <= until]
    least = (until - since) / MOST_MARKS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    numbers = range(math.ceil(since / step), math.floor(until / step) + 1)
    return [(number * step, f"{number * step:,.10g}", "") for number in numbers]


def _round_moments(first: datetime, span: float) -> list[datetime]:
    """They step in wall-clock time, so that they stay round across a clock change."""
    step = next(step for step in CLOCK_STEPS if step * MOST_MARKS >= span)
    moment = first.replace(hour=0, minute=0, second=0, microsecond=0)
    if step >= 7 * DAY:
        moment -= timedelta(days=moment.weekday())
    moments = []
    while moment.timestamp() <= first.timestamp() + span:
        exists = moment.astimezone(UTC).astimezone(moment.tzinfo) == moment
        if exists and moment.timestamp() >= first.timestamp():
            moments.append(moment)
        moment += timedelta(seconds=step)
    return moments


def _labels(moments: list[datetime]) -> list[tuple[str, str]]:
    whole_days = all(moment.hour == moment.minute == 0 for moment in moments)
    labels, last = [], ""
    for moment in moments:
        day = f"{moment:%a} {moment.day} {moment:%b}"
        label, context = (day, str(moment.year)) if whole_days else (f"{moment:%H:%M}", day)
        labels.append((label, "" if context == last else context))
        last = context
    return labels

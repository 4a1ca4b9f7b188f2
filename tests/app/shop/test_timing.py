import pytest

from tests.support.oracle import WEEKDAYS
from tests.support.small_shops import DAY_SHIFT, MONDAY, job, shop_of


def open_hours(calendar, until, since=0, **fields):
    shop = shop_of(calendars=[calendar], machines=[{"id": "a", "calendar": calendar["id"]}], **MONDAY | fields)
    spans = shop.problem().machines[0].calendar(shop.steps(since), shop.steps(until))
    return [(shop.number(start), shop.number(end)) for start, end in spans]


def daily(*shifts, **fields):
    return {"id": "c", "shifts": [{"days": list(WEEKDAYS), "from": a, "to": b} for a, b in shifts], **fields}


@pytest.mark.parametrize(
    ("zone", "eve", "shift", "expected"),
    [
        ("Europe/Berlin", "2027-03-27", ("22:00", "06:00"), [(10, 17), (33, 36)]),
        ("Europe/Berlin", "2027-10-30", ("22:00", "06:00"), [(10, 19), (35, 36)]),
        ("Europe/Berlin", "2027-03-27", ("06:00", "06:00"), [(0, 36)]),
        ("Europe/Berlin", "2027-03-27", ("02:30", "04:00"), [(14.5, 15)]),
        ("Europe/Berlin", "2027-03-27", ("02:30", "03:00"), []),
        ("Europe/Berlin", "2027-10-30", ("02:30", "04:00"), [(14.5, 17)]),
        ("Australia/Lord_Howe", "2027-10-02", ("22:00", "06:00"), [(10, 17.5), (33.5, 36)]),
        ("America/Santiago", "2027-09-04", ("16:00", "24:00"), [(4, 12), (27, 35)]),
    ],
)
def test_shifts_keep_to_the_wall_clock_when_it_changes(zone, eve, shift, expected):
    assert open_hours(daily(shift), 36, start=f"{eve}T12:00:00", time_zone=zone) == expected


def test_a_closed_day_drops_the_shifts_that_begin_on_it():
    assert open_hours(daily(("22:00", "6:00"), closed=["2027-01-05"]), 72) == [(0, 6), (22, 30), (70, 72)]


def test_shifts_that_touch_or_overlap_are_one_span():
    assert open_hours(daily(("06:00", "14:00"), ("14:00", "18:00"), ("17:00", "22:00:00")), 24) == [(6, 22)]


@pytest.mark.parametrize("weeks", [-1000, 100_000])
def test_a_calendar_has_no_horizon(weeks):
    monday = weeks * 168
    assert open_hours(DAY_SHIFT, monday + 24, since=monday - 48) == [(monday + 8, monday + 16)]


def test_a_calendar_ends_where_dates_do():
    assert open_hours(DAY_SHIFT, 10**12, since=10**11) == []


@pytest.mark.parametrize(
    ("time", "as_release", "as_due"),
    [
        ("2027-03-28", 24, 47),
        ("2027-03-28T12:00", 35, 35),
        ("2027-03-28 12:00:00Z", 37, 37),
        ("2027-03-26T23:30:00+01:00", -0.5, -0.5),
    ],
)
def test_timestamps_are_real_time_since_the_start(time, as_release, as_due):
    shop = shop_of(job("A", release=time, due=time), time_unit="hour", start="2027-03-27", time_zone="Europe/Berlin")
    [only] = shop.problem().jobs
    assert (shop.number(only.release), shop.number(only.due)) == (as_release, as_due)


def test_downtime_until_a_date_takes_in_that_day():
    shop = shop_of(machines=[{"id": "a", "downtime": [{"start": "2027-01-05", "end": "2027-01-05"}]}], **MONDAY)
    assert shop.problem().machines[0].downtime == [(24, 48)]


def test_the_repeated_hour_is_told_apart_by_its_offset():
    shop = shop_of(job("A", due="2027-10-31T02:00"), time_unit="hour", start="2027-10-31", time_zone="Europe/Berlin")
    assert [shop.timestamp(2), shop.timestamp(3)] == ["2027-10-31T02:00:00+02:00", "2027-10-31T02:00:00+01:00"]
    assert "is read as 2027-10-31T02:00:00+02:00" in shop.warnings[0]


def test_an_offset_is_not_taken_for_a_time_zone():
    [warning] = shop_of(time_unit="hour", start="2027-01-04T00:00+01:00", calendars=[DAY_SHIFT]).warnings
    assert "shifts are read in UTC" in warning

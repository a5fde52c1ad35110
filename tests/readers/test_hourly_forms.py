"""Hourly and shorter records."""

import datetime

import numpy as np
import pytest

from tests.readers.forms import (
    joined,
    lines,
    reading,
)

HOURS = {datetime.datetime(2020, 3, 13) + datetime.timedelta(hours=n): float(n % 7) for n in range(72)}


@pytest.mark.parametrize(
    "content",
    [
        lines("time,rain", "{d},{v}", HOURS),
        lines("Date,Time,Rain", "{d:%m/%d/%Y},{d:%I:%M %p},{v}", HOURS),
        lines("Year,Month,Day,Hour,Rain", "{d:%Y,%m,%d,%H},{v}", HOURS),
        lines("Date,Hour,Rain", lambda d, v: f"{d:%Y-%m-%d},{d.hour + 1},{v}", HOURS),
        lines("Date,Time,Rain", lambda d, v: f"{d:%Y-%m-%d}" * (d.hour == 0) + f",{d:%H:%M},{v}", HOURS),
        lines("MESS_DATUM;R1", "{d:%Y%m%d%H};{v}", HOURS),
        joined(
            [
                ["Date", *range(24)],
                *([f"2020-03-{13 + n}", *list(HOURS.values())[24 * n : 24 * n + 24]] for n in range(3)),
            ]
        ),
    ],
)
def test_hourly(content):
    record = reading(content).record
    assert record.step == "hour"
    assert dict(zip(record.times.tolist(), record.values, strict=True)) == HOURS


def test_intensity_becomes_depth():
    record = reading(
        "time,rain (mm/h)\n2020-01-01 10:00,8\n2020-01-01 10:15,4\n2020-01-01 10:30,0\n2020-01-01 11:00,2"
    ).record
    assert (record.step, record.step_hours) == ("minute", 0.25)
    np.testing.assert_array_equal(record.values, [2, 1, 0, np.nan, 0.5])

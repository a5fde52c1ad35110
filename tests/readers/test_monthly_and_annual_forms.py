"""Monthly and annual tables, by calendar year and by water year."""

import calendar
import datetime

import pytest

from tests.readers.forms import (
    LEVANT,
    MONTHS,
    NAMES,
    WATER,
    joined,
    lines,
    reading,
    values_of,
)


def water_rows(label, months=WATER):
    return [[label(y), *(MONTHS[datetime.date(y + (m < 10), m, 1)] for m in months)] for y in (2019, 2020)]


MONTHLY = {
    "ISO": lines("month,rain", "{d:%Y-%m},{v}", MONTHS),
    "first days": lines("date,rain", "{d:%d/%m/%Y},{v}", MONTHS),
    "first days, month first": lines("date,rain", "{d:%m/%d/%Y},{v}", MONTHS),
    "last days": lines("date,rain", lambda d, v: f"{d:%Y-%m}-{calendar.monthrange(d.year, d.month)[1]},{v}", MONTHS),
    "Oct-19": lines("Month,Rain", "{d:%b-%y},{v}", MONTHS),
    "10.2019": lines("Month;Rain", "{d:%m.%Y};{v}", MONTHS),
    "10/19": lines("Month;Rain", "{d:%m/%y};{v}", MONTHS),
    "201910": lines("", "{d:%Y%m},{v}", MONTHS),
    "two columns": lines("Año,Mes,Precipitación", "{d.year},{d:%B},{v}", MONTHS),
    "two columns, no header": lines("", "{d.year},{d.month},{v}", MONTHS),
    "water-year column": lines(
        "Year,Month,Rain", lambda d, v: f"{(y := d.year - (d.month < 10))}/{y - 1999},{d:%b},{v}", MONTHS
    ),
    "annual totals between": lines(
        "Date,Rain", lambda d, v: f"{d:%Y-%m},{v}" + f"\n{d.year},900" * (d.month == 12), MONTHS
    ),
    "mm a day": lines(
        "Month,Rain (mm/day)", lambda d, v: f"{d:%Y-%m},{v / calendar.monthrange(d.year, d.month)[1]}", MONTHS
    ),
    "ten-day totals": lines("Date,Rain", "{d:%Y-%m}-01,0\n{d:%Y-%m}-11,{v}\n{d:%Y-%m}-21,0", MONTHS),
    "2019-2020": joined(
        [["Year", *(NAMES[m - 1] for m in WATER)], *water_rows(lambda y: f"{y}-{y + 1}"), ["Mean", *[5] * 12]]
    ),
    "2019/20": joined([["", *(LEVANT[m - 1] for m in WATER)], *water_rows(lambda y: f"{y}/{y - 1999}")]),
    "19/20": joined([["Year", *WATER], *water_rows(lambda y: f"{y - 2000}/{y - 1999}")]),
    "2019, initials": joined([["Année", *"ONDJFMAMJJAS"], *water_rows(str)]),
    "months down": joined(
        zip(["Month", *(NAMES[m - 1] for m in WATER)], *water_rows(lambda y: f"{y}-{y + 1}"), strict=True)
    ),
    "year by month": joined(
        [
            ["Year", *NAMES, "Annual"],
            *([y, *(MONTHS.get(datetime.date(y, m, 1)) for m in range(1, 13)), 700] for y in (2019, 2020, 2021)),
        ]
    ),
    "year by month, no header": joined(
        [y, *(MONTHS.get(datetime.date(y, m, 1), -99.9) for m in range(1, 13))] for y in (2019, 2020, 2021)
    ),
    "month by year": joined(
        [
            ["", 2019, 2020, 2021],
            *([NAMES[m - 1], *(MONTHS.get(datetime.date(y, m, 1)) for y in (2019, 2020, 2021))] for m in range(1, 13)),
        ]
    ),
    "under a table of temperature": "".join(
        title + joined([["Year", *WATER], *rows])
        for title, rows in (("Temperature (°C)\n", [[2019, *WATER]]), ("Rain (mm)\n", water_rows(str)))
    ),
    "NASA POWER": "-BEGIN HEADER-\nT2M  Temperature (C)\nPRECTOTCORR_SUM  Precipitation Sum (mm)\n-END HEADER-\n"
    + joined(
        [["PARAMETER", "YEAR", *map(str.upper, NAMES), "ANN"], ["T2M", 2019, *[9] * 13]]
        + [
            ["PRECTOTCORR_SUM", y, *(MONTHS.get(datetime.date(y, m, 1), -999) for m in range(1, 13)), 1]
            for y in (2019, 2020, 2021)
        ]
    ),
}


@pytest.mark.parametrize("form", MONTHLY)
def test_monthly_form(form):
    record = reading(MONTHLY[form]).record
    assert record.step == "month"
    assert values_of(record) == MONTHS


@pytest.mark.parametrize("years", ["1998-1999 1999-2000 2001-2002", "1998/99 1999/00 2001/02", "98-99 99-00 01-02"])
def test_annual_water_years(years):
    record = reading(joined([["Year", "Inflow (million m³)"], *zip(years.split(), (30, 41.5, 22), strict=True)])).record
    assert (record.step, record.unit, record.year_start) == ("year", "mcm", 10)
    assert values_of(record) == {datetime.date(y, 10, 1): v for y, v in ((1998, 30), (1999, 41.5), (2001, 22))}


def test_annual_peaks_keep_their_dates_and_water_years():
    rows = "".join(
        f"USGS\t01000000\t{day}\t100\t4.5\n" for day in ("2001-06-00", "2003-02-23", "2003-12-12", "2005-04-03")
    )
    head = (
        "#  peak_va  Annual peak streamflow value in "
        "cfs\nagency_cd\tsite_no\tpeak_dt\tpeak_va\tgage_ht\n5s\t15s\t10d\t8s\t8s\n"
    )
    record = reading(head + rows).record
    assert (record.step, record.year_start, record.count, len(record.values)) == ("year", 10, 4, 5)
    assert record.labels([0, 3]) == ["2001-06-01", "2003-12-12"]
    assert record.values[0] == pytest.approx(2.8316847)

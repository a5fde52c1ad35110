"""A synthetic record, and the means to write it in many forms."""

import calendar
import datetime
import io
from itertools import zip_longest

import numpy as np
import pytest

from dashboard.readers.series import Question, ReadOptions, Source, read

DAYS = [datetime.date(2019, 10, 1) + datetime.timedelta(n) for n in range(731)]
_random = np.random.default_rng(3)
RAIN = dict(zip(DAYS, (_random.gamma(0.8, 12, 731) * (_random.random(731) < 0.4)).round(1).tolist(), strict=True))
MONTHS = {day: round(sum(v for d, v in RAIN.items() if d.replace(day=1) == day), 1) for day in DAYS if day.day == 1}
YEAR_2020 = {day: value for day, value in RAIN.items() if day.year == 2020}
NAMES = list(calendar.month_abbr)[1:]
WATER = [10, 11, 12, *range(1, 10)]
LEVANT = [
    "كانون الثاني",
    "شباط",
    "آذار",
    "نيسان",
    "أيار",
    "حزيران",
    "تموز",
    "آب",
    "أيلول",
    "تشرين الأول",
    "تشرين الثاني",
    "كانون الأول",
]


def comma(value):
    return str(value).replace(".", ",")


def lines(header, row, series=RAIN, end="\n"):
    """`row` is a format with `d` and `v`, or a function of them."""
    write = row if callable(row) else lambda d, v: row.format(d=d, v=v)
    return end.join([*([header] if header else []), *(write(d, v) for d, v in series.items())]) + end


def joined(rows, separator=","):
    return "\n".join(separator.join("" if cell is None else str(cell) for cell in row) for row in rows) + "\n"


def at(year, month, day):
    try:
        return RAIN.get(datetime.date(year, month, day))
    except ValueError:
        return None


def day_by_month(year, names):
    return [["Day", *names], *([day, *(at(year, month, day) for month in range(1, 13))] for day in range(1, 32))]


def reading(content, name="gauge.csv", **options):
    return read([Source(name, content.encode() if isinstance(content, str) else content)], ReadOptions(**options))


def january(*cells, header="Date,Rain (mm)", **options):
    return reading(header + "\n" + "".join(f"2021-01-{n:02d},{cell}\n" for n, cell in enumerate(cells, 1)), **options)


def said(found):
    return " ".join(found.warnings)


def asked(content, **options):
    with pytest.raises(Question) as question:
        reading(content, **options)
    return question.value.option


def values_of(record):
    """The values present, by date."""
    present = ~np.isnan(record.values)
    return dict(
        zip(record.times[present].astype("datetime64[D]").tolist(), record.values[present].round(6), strict=True)
    )


def workbook(sheets, suffix="xlsx"):
    buffer = io.BytesIO()
    if suffix == "xls":
        import xlwt

        book, dated = xlwt.Workbook(), xlwt.easyxf(num_format_str="DD/MM/YYYY")
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    sheet.write(r, c, cell, *[dated] * isinstance(cell, datetime.date))
        book.save(buffer)
    else:
        import pandas as pd

        with pd.ExcelWriter(buffer, engine={"xlsx": "openpyxl", "ods": "odf"}[suffix]) as writer:
            for name, rows in sheets.items():
                pd.DataFrame(zip_longest(*rows)).T.to_excel(writer, sheet_name=name, header=False, index=False)
    return buffer.getvalue()

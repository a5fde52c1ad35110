"""Workbooks, and several sheets or files as one record."""

import pytest

from dashboard.readers.series import Source, read
from tests.readers.forms import NAMES, RAIN, comma, day_by_month, joined, lines, reading, values_of, workbook


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_workbook_with_dates(suffix):
    some = dict(list(RAIN.items())[:40])
    content = workbook(
        {"Notes": [["Synthetic"]], "Rain": [["Hill gauge"], [], ["Date", "Rain"], *some.items()]}, suffix
    )
    assert values_of(reading(content).record) == some


def test_one_sheet_a_year():
    content = workbook({str(year): day_by_month(year, NAMES) for year in (2021, 2019, 2020)})
    assert values_of(reading(content).record) == RAIN


def test_one_file_a_year():
    files = [Source(f"rain_{y}.csv", joined(day_by_month(y, NAMES)).encode()) for y in (2019, 2020, 2021)]
    assert values_of(read(files).record) == RAIN


def test_files_in_different_forms_and_units_join():
    early = lines("Date,Rain (in)", lambda d, v: f"{d},{v / 25.4}", {d: v for d, v in RAIN.items() if d.year < 2021})
    late = lines(
        "Date;Pluie (mm)", lambda d, v: f"{d:%d/%m/%Y};{comma(v)}", {d: v for d, v in RAIN.items() if d.year > 2020}
    )
    assert values_of(read([Source("a", late.encode()), Source("b", early.encode())]).record) == RAIN

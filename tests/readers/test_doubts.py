"""What a file leaves open is asked or warned of, and nothing is dropped in silence."""

import datetime
import io
import zipfile

import numpy as np
import pytest

from dashboard import limits
from dashboard.errors import InputError
from dashboard.readers.series import Question
from tests.readers.forms import (
    RAIN,
    YEAR_2020,
    asked,
    day_by_month,
    january,
    joined,
    lines,
    reading,
    said,
    values_of,
    workbook,
)

NAN = np.nan


@pytest.mark.parametrize("days", [["1/2"], ["1/2", "2/2", "3/2"], ["1/1", "2/1", "3/1", "4/1"], ["1/2", "5/3", "9/11"]])
def test_no_day_above_twelve_is_ambiguous(days):
    content = "".join(f"{day}/2021;3,0\n" for day in days)
    with pytest.raises(Question, match=r"ambiguous.*--date-order"):
        reading(content)
    day, month = map(int, days[-1].split("/"))
    assert reading(content, date_order="dmy").record.times[-1] == np.datetime64(datetime.date(2021, month, day))


def test_one_mistyped_date_does_not_settle_the_order():
    assert asked("Date,Rain\n01/02/2021,1\n02/02/2021,2\n03/02/2021,3\n04/22/2021,4\n05/02/2021,1") == "date_order"


def test_header_settles_the_order():
    assert reading("Date (mm/dd/yyyy),Rain\n01/02/2021,1\n01/03/2021,2").record.labels([0]) == ["2021-01-02"]


def test_mixed_orders_are_asked_about():
    assert asked("Date,Rain\n13/01/2021,1\n14/01/2021,2\n01/15/2021,3\n01/16/2021,4") == "date_order"


def test_dates_that_a_spreadsheet_swapped_are_put_back():
    found = reading(lines("Date,Rain", lambda d, v: f"{d:%Y-%d-%m},{v}" if d.day < 13 else f"{d:%d/%m/%Y},{v}"))
    assert values_of(found.record) == RAIN
    assert "swapped" in said(found)


def test_codes_are_missing_and_traces_are_zero():
    found = january(1.5, -9999, -99, 8888, "NA", "", "T", 777, 0, "999.9", missing=("777",))
    np.testing.assert_array_equal(found.record.values, [1.5, NAN, NAN, NAN, NAN, NAN, 0, NAN, 0, NAN])
    assert "8888" in said(found)


def test_a_flow_of_nines_among_larger_flows_is_a_flow():
    assert january(800, 999, 9999, 15000, header="Date,Flow (m3/s)").record.count == 4


def test_dashes_are_dry_only_where_zeros_are_not_written():
    dry, gap = january("-", 4, "-", "-", 2), january(0, 4, "-", 0, 2)
    assert (dry.record.count, gap.record.count) == (5, 4)
    assert "--dash" in said(dry)
    assert "--dash" in said(gap)
    assert january("-", 4, "-", "-", 2, dash="missing").record.count == 2


def test_an_empty_month_stays_missing_even_where_blanks_are_dry():
    content = lines("Date,Rain", lambda d, v: f"{d},{v if v and d.month != 6 else ''}", YEAR_2020)
    assert "--blank" in said(reading(content))
    assert values_of(reading(content, blank="dry").record) == {d: v for d, v in YEAR_2020.items() if d.month != 6}


def test_negative_rain_and_words_are_named():
    found = january(1, -3.5, "broken", 2)
    assert found.record.count == 2
    assert "-3.5 on line 3" in said(found)
    assert "“broken” on line 4" in said(found)
    assert january(1, -3.5, negative="keep").record.values[1] == -3.5


def test_conflicting_duplicates_are_named():
    content = "Date,Rain (mm)\n2021-01-01,1\n2021-01-02,2\n2021-01-02,5\n2021-01-03,3\n2021-01-03,3\n"
    assert "2021-01-02 has 2 on line 3 of gauge.csv and 5 on line 4" in said(reading(content))
    for choice, value in {None: 5, "first": 2, "missing": NAN}.items():
        np.testing.assert_array_equal(reading(content, duplicates=choice).record.values, [1, value, 3])


def test_sheets_of_different_gauges_are_not_merged():
    some = list(RAIN.items())[:30]
    content = workbook({"Hill": [["Date", "Rain"], *some], "Vale": [["Date", "Rain"], *((d, v + 1) for d, v in some)]})
    assert asked(content) == "sheet"
    assert values_of(reading(content, sheet="hill").record) == dict(some)


def test_every_row_is_read_or_reported():
    content = "Title\nDate,Rain (mm)\n2021-01-01,1\n2021-02-30,7\n2021-01-0x,8\n2021-01-03,2\nTotal,3\nSigned\n"
    found = reading(content)
    assert {line for s in found.skipped for line in range(s.first, s.last + 1)} == {1, 4, 5, 7, 8}
    assert "2 rows with a number but no readable date" in said(found)
    assert [row.outcome for row in found.preview if row.is_read] == ["2021-01-01: 1 mm", "2021-01-03: 2 mm"]


def test_lines_can_be_left_out():
    found = january(1, 2, 3, 4, skip="3-4")
    np.testing.assert_array_equal(found.record.values, [1, NAN, NAN, 4])
    assert str(found.skipped[0]) == "gauge.csv, lines 3 to 4: as you chose"


def test_grid_without_a_year_asks_and_a_wrong_year_shows():
    rows = day_by_month(2020, ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"])
    assert asked(joined(rows)) == "year"
    assert values_of(reading(joined(rows), year=2020).record) == YEAR_2020
    rows[29][2] = 4.5
    assert "date that does not exist" in said(reading(joined(rows), year=2021))


def test_unit_is_warned_of_or_asked():
    assert "--unit" in said(january(1, 2, header="Date,Rain"))
    noaa = lines("STATION,DATE,PRCP", lambda d, v: f"USC00000001,{d},{v / 25.4:.2f}")
    assert asked(noaa) == "unit"
    assert reading(noaa, unit="in").record.values.max() == pytest.approx(max(RAIN.values()), abs=0.13)
    with pytest.raises(InputError, match="not a unit of rain"):
        january(1, 2, unit="cfs", kind="rain")


def test_a_mark_that_may_be_thousands_is_asked_about():
    assert asked("Year\tRain\n1991\t1,234\n1992\t987\n") == "decimal"


def test_decimal_commas_in_a_comma_separated_file_are_not_cut_off():
    with pytest.raises(InputError, match="decimal comma"):
        reading(lines("Date,Rain", lambda d, v: f"{d},{v:g}".replace(".", ",")))


def test_flow_is_not_read_as_rain():
    assert asked("Date,Flow (m3/s)\n2021-01-01,4\n2021-01-02,5", kind="rain") == "column"


def test_unknown_month_at_the_edge_of_a_grid_is_warned_of():
    assert "“Okto8er” is not read" in said(reading("Year,Okto8er,Nov,Dec,Jan\n1991/92,1,2,3,4\n1992/93,1,2,3,4"))


def test_uneven_intensities_are_averaged_not_added():
    rows = "".join(f"2020-01-01 10:{minute:02d},6\n" for minute in (0, 7, 18, 31, 48))
    assert reading("time,rain (mm/h)\n" + rows).record.values.tolist() == [6]


def test_values_that_are_not_numbers_are_not_taken_for_dates():
    with pytest.raises(InputError):
        reading(lines("Year,Month,Day,Rain,Rain days", "{d:%Y,%m,%d},${v},1"))


def test_stray_date_is_warned_of():
    assert "2201-01-05" in said(reading(lines("Date,Rain (mm)", "{d},{v}").replace("2021-01-05", "2201-01-05")))


def test_accumulations_that_the_file_marks():
    assert "accumulated" in said(january("1,1", ",", "30,2", header="Date,Rain (mm),Period measured (days)"))


def test_annual_tables_and_bare_lists_may_keep_their_unit():
    assert reading("year,peak_cfs\n1991,100\n1992,250", keep_unit=True).record.unit == "cfs"
    assert reading("120\n1995\n87.5\n", keep_unit=True).record.values.tolist() == [120, 1995, 87.5]
    assert reading("1,5\n2,5\n3,25\n7\n", keep_unit=True).record.values.tolist() == [1.5, 2.5, 3.25, 7]


def bomb():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" ")
        archive.infolist()[0].file_size = 3_000_000_000
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (bomb, "limit of 500 MB"),
        (lambda: b"1" * (limits.UPLOAD_BYTES + 1), "limit of 50 MB"),
        (lambda: "Date,Rain\n" + "2021-01-01,0\n" * (limits.RECORD_VALUES + 1), "2 million values"),
        (lambda: "Date,Rain\n2021-01-01,1\n20210-01-02,2\n2021-01-03,1", "20210 on line 3.*1,000 years"),
        (lambda: "Date,Rain\n13/01/2021,1\n14/01/20210,2\n15/01/2021,1", "20210 on line 3"),
        (lambda: "Year,Rain\n2019,1\n2020,1\n20210,2\n2022,1", "20210 on line 4"),
        (
            lambda: "time,Rain\n2021-01-01 00:00,1\n2021-01-01 00:01,1\n2021-01-01 00:02,1\n2031-01-01 00:03,1",
            "2,000,000",
        ),
        (lambda: b"", "empty"),
        (lambda: b"%PDF-1.7", "PDF"),
        (lambda: b"PK\x03\x04 broken", "damaged"),
        (lambda: "Dear colleague,\nthe data follow.", "no table"),
        (lambda: "Date,Rain\n2021-01-01,NA\n2021-01-02,NA", "no values"),
    ],
)
def test_refusal_names_its_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        reading(make())


@pytest.mark.parametrize("separator", ";\t")
def test_a_point_that_may_part_thousands_is_warned_of_and_can_be_overruled(separator):
    content = "Year;Rain\n2001;2.080\n2002;1.670\n2003;1.480".replace(";", separator)
    assert "The point in 1.480 is read as a decimal mark" in said(reading(content))
    assert reading(content, decimal="comma").record.values.tolist() == [2080, 1670, 1480]
    assert "decimal mark" not in said(reading(content.replace("1.670", "1.67")))


def test_a_column_with_no_readable_number_is_refused_with_an_example():
    with pytest.raises(InputError, match=r"such as “\$1.5”, must be plain numbers"):
        reading("Date,Rain (mm),Days\n2021-01-01,$1.5,1\n2021-01-02,$2.5,1\n2021-01-03,$0.0,1")

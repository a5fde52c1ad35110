import numpy as np
import pytest

from dashboard.errors import InputError
from dashboard.readers.forecast import read_forecast
from dashboard.readers.source import Source


def forecast(text):
    return read_forecast(Source("forecast.csv", text.encode()))


@pytest.mark.parametrize(
    "text",
    [
        "0 2.5 6 1",
        "0, 2.5, 6, 1",
        "0,2.5,6,1",
        "0; 2,5; 6; 1",
        "0\t2,5\t6\t1",
        "0\n2.5\n6\n1",
        "Rain\r\n0\r\n2.5\r\n6\r\n1\r\n",
    ],
)
def test_bare_numbers_are_one_series(text):
    read = forecast(text)
    assert read.rain_mm.tolist() == [[0, 2.5, 6, 1]]
    assert (read.start, read.step_h) == (None, None)


@pytest.mark.parametrize(
    "text",
    [
        "time,a,b\n2027-03-14 06:00,1,4\n2027-03-14 09:00,5,2\n2027-03-14 12:00,0,3",
        "time,a,b\n2027-03-14T12:00,0,3\n2027-03-14T09:00,5,2\n2027-03-14T06:00,1,4",
        "Date;Time;a;b\n14.03.2027;06:00;1,0;4\n14.03.2027;09:00;5,0;2\n14.03.2027;12:00;0;3",
        "time,a,b\n46460.25,1,4\n46460.375,5,2\n46460.5,0,3",
        "year,month,day,hour,a,b\n2027,3,14,6,1,4\n2027,3,14,9,5,2\n2027,3,14,12,0,3",
        "2027-03-14 06:00\t1\t4\n2027-03-14 09:00\t5\t2\n2027-03-14 12:00\t0\t3",
    ],
)
def test_members_and_their_times(text):
    read = forecast(text)
    assert read.rain_mm.tolist() == [[1, 5, 0], [4, 2, 3]]
    assert (read.start, read.step_h) == (np.datetime64("2027-03-14T06:00"), 3)


@pytest.mark.parametrize(
    ("header", "step"), [("hour", 3), ("Lead time (h)", 3), ("minutes", 0.05), ("step", None), ("", None)]
)
def test_a_column_of_lead_times_is_no_member(header, step):
    read = forecast(f"{header},a\n3,1\n6,5\n9,0")
    assert read.rain_mm.tolist() == [[1, 5, 0]]
    assert read.step_h == pytest.approx(step)


def test_units_and_other_quantities():
    read = forecast(
        "hour,temperature (°C),rain (in),rain (mm/h),precipitation_probability (%)\n2,11,1,3,90\n4,12,0,1,40"
    )
    assert read.rain_mm.tolist() == [[25.4, 0], [6, 2]]
    assert "temperature" in read.warnings[0]


def test_members_named_by_letters_are_not_taken_for_units():
    assert forecast("c,f,k,m\n1,2,3,4\n0,1,0,1").rain_mm[:, 0].tolist() == [1, 2, 3, 4]


def test_a_running_total_draws_a_warning():
    assert "running total" in forecast("0 1 4 9 9 12 12").warnings[0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a,b\n1,2\n3,\n4,5", "line 3"),
        ("a\n1\nheavy\n4\n5", "heavy"),
        ("1 -2 3", "-2"),
        ("1,,3", "every step"),
        ("1 2 9999", "9999"),
        ("hour,a\n1,1\n2,1\n6,1", "uneven"),
        ("time,a\n2027-03-14 06:00,1\n2027-03-14 07:00,1\n2027-03-14 09:00,1", "evenly"),
        ("time,a\n2027-03-14 06:00,1\n2027-03-14 07:00,1\n2027-03-14 07:00,2", "one row for each step"),
        ("rain (mm/h)\n1\n2", "rate"),
        ("sunny\ncloudy\nwet", "no column of rain"),
        ("1 " * 5001, "5,000 steps"),
    ],
    ids=lambda value: value[:20],
)
def test_a_gap_or_a_fault_is_refused_and_never_becomes_zero(text, cause):
    with pytest.raises(InputError, match=cause):
        forecast(text)


@pytest.mark.parametrize(
    "text",
    [
        "hour,a\n----,----\n3,1\n6,5",
        "hour  rain\n----  ----\n3     1\n6     5",
        "hour\train\n==========\n3\t1\n6\t5\n==========",
        "Tomorrow\n\n| hour | **a** |\n|:-:|--:|\n| 3 | 1 |\n| 6 | **5** |",
        "hour | a\n--- | ---\n3 | 1\n6 | 5",
        "+------+---+\n| hour | a |\n+------+---+\n| 3 | 1 |\n| 6 | 5 |\n+------+---+",
        "| time | a |\n|-|-|\n| 2027-03-14 06:00 | 1 |\n| 2027-03-14 09:00 | 5 |",
        "Time,Rain\n22:00,1\n01:00,5",
        "```\nhour,a\n3,1\n6,5\n```",
        "Lead (s),a\n10800,1\n21600,5",
        "hour,rain (mm/3h)\n3,1\n6,5",
    ],
)
def test_ruled_tables_and_other_spellings(text):
    read = forecast(text)
    assert (read.rain_mm.tolist(), read.step_h, read.warnings) == ([[1, 5]], 3, [])


@pytest.mark.parametrize("text", ["Rain\n1\n---\n2", "| Rain |\n|---|\n| 1 |\n| --- |\n| 2 |"])
def test_dashes_among_the_values_are_a_gap_and_not_a_rule(text):
    with pytest.raises(InputError, match="every step"):
        forecast(text)


@pytest.mark.parametrize("text", ["hour,rain\n1,2 in\n2,0 in", "Rain in inches\nhour,a\n1,2\n2,0"])
def test_a_unit_in_the_cells_or_the_title(text):
    assert forecast(text).rain_mm.tolist() == [[50.8, 0]]


@pytest.mark.parametrize("header", ["hour,a,b\n-,-,-", "Time,Members,\nhour,a,b"])
def test_a_second_row_of_header_is_no_step(header):
    assert forecast(header + "\n3,1,2\n6,5,0").rain_mm.tolist() == [[1, 5], [2, 0]]


def test_unknown_units_are_named():
    assert "“furlongs”" in forecast("hour,Rain [furlongs]\n1,2\n2,0").warnings[0]
    with pytest.raises(InputError, match="“weeks”"):
        forecast("Lead time (weeks),rain\n1,2\n2,0")


def test_brackets_beside_a_unit_name_the_members():
    read = forecast("hour,rain (in) (GFS),rain (in) (ICON)\n1,1,2\n2,0,0")
    assert (read.names, read.warnings) == (["rain (GFS)", "rain (ICON)"], [])

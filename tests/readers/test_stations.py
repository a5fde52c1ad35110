"""One station among several, and tables of different places."""

import pytest

from dashboard.readers.series import Source, read
from tests.readers.forms import RAIN, YEAR_2020, asked, joined, lines, reading, said, values_of, workbook


@pytest.mark.parametrize(
    "content",
    [
        lines("Date,Vale,Hill", "{d},1.5,{v}"),
        lines(",Vale,,Hill,\nDate,Rain,Flag,Rain,Flag", "{d},1.5,A,{v},A"),
        lines("Station,Date,Rain", "Vale,{d},1.5\nHill,{d},{v}"),
        lines("Station: Vale\nDate,Rain", "{d},1.5") + lines("Station: Hill\nDate,Rain", "{d},{v}"),
        joined([["Name", *RAIN], ["Vale", *[1.5] * len(RAIN)], ["Hill", *RAIN.values()]]),
    ],
    ids=["side by side", "under titles", "stacked", "stacked under titles", "in rows"],
)
def test_one_of_several_stations(content):
    with pytest.raises(ValueError, match=r"Answer with --(column|station): Vale.*, Hill"):
        reading(content)
    assert values_of(reading(content, column="hill").record) == RAIN


EARLY, LATE = "2020-01-01,1\n2020-01-02,2\n", "2021-01-01,3\n2021-01-02,4\n"
HEAD = "Date,Rain (mm)\n"


@pytest.mark.parametrize(
    "content",
    [
        f"Hill\n{HEAD}{EARLY}\nMinsk\n{HEAD}{LATE}",
        f"Hill\n{HEAD}{EARLY}Minsk\n{HEAD}{LATE}",
        f"{HEAD}Hill\n{EARLY}Minsk\n{LATE}",
        f"Hill\n{HEAD}{EARLY}\nMinsk\n{LATE}",
        f"Station: Hill\n{HEAD}{EARLY}\nMinsk\n{HEAD}{LATE}",
        f"Ministry of Water\nDaily rain at Hill, 2020\n{HEAD}{EARLY}By hand\n\nDaily rain at Minsk, 2021\n{HEAD}{LATE}",
        f"Hill\nWater office\n{HEAD}{EARLY}\nMinsk\nWater office\nDate,Rainfall (mm)\n{LATE}",
        "Hill 2020\nDay,Jan,Feb,Mar\n1,1,,\n2,2,,\n\nMinsk 2021\nDay,Jan,Feb,Mar\n1,3,,\n2,4,,\n",
    ],
)
def test_tables_titled_by_place_are_not_joined_in_silence(content):
    joined_up = reading(content)
    assert joined_up.record.count == 4
    assert "joined as one record: “Hill”, “Minsk”. If that is wrong, use --station." in said(joined_up)
    assert list(values_of(reading(content, station="minsk").record).values()) == [3, 4]
    assert "places" not in said(reading(content, station="all"))


@pytest.mark.parametrize(
    "content",
    [
        f"Hill 2020\n{HEAD}{EARLY}\nHILL 2021\n{HEAD}{LATE}",
        f"Ministry\nHill, January 2020\n{HEAD}{EARLY}Checked by the office\n\nHill (continued)\n{HEAD}{LATE}",
        f"Hill\n{HEAD}{EARLY}gauge repaired\n{LATE}",
        f"Hill\n{HEAD}{EARLY}Total,3\n\n{HEAD}{LATE}",
        f"Table 1. Rain (mm)\n{HEAD}{EARLY}\nTable 2. Rainfall in mm\n{HEAD}{LATE}",
        f"Station: Hill\nOld gauge\n{HEAD}{EARLY}\nStation: Hill\nTipping bucket\n{HEAD}{LATE}",
    ],
)
def test_tables_of_one_place_join_without_a_word(content):
    found = reading(content)
    assert (found.record.count, "places" in said(found)) == (4, False)


def test_places_with_the_same_dates_are_asked_about():
    content = lines("Vale\nDate,Rain", "{d},1.5", YEAR_2020) + lines("\nHill\nDate,Rain", "{d},{v}", YEAR_2020)
    assert asked(content) == "station"
    assert values_of(reading(content, station="Hill").record) == YEAR_2020


def test_files_and_sheets_named_after_places():
    def files(*names):
        return read([Source(name, (HEAD + rows).encode()) for name, rows in zip(names, (EARLY, LATE), strict=True)])

    assert "“hill”, “vale”" in said(files("hill_2020.csv", "vale_2021.csv"))
    assert "places" not in said(files("hill_2020.csv", "Hill rain 2021.csv"))
    early, late = ([line.split(",") for line in (HEAD + rows).splitlines()] for rows in (EARLY, LATE))
    book = workbook({"Hill 2020": early, "Vale 2021": late})
    assert "“Hill”, “Vale”" in said(reading(book))

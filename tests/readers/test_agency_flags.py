"""Quality flags, on synthetic files in each agency's layout."""

import numpy as np
import pytest

from tests.readers.forms import asked, january, joined, reading, said

NAN = np.nan


def days(header, row, flags):
    """Three days with the values 10, 20 and 30."""
    return "\n".join([header, *(row.format(n=n, v=10 * n, f=flag) for n, flag in enumerate(flags, 1))]).strip()


DLY = "XX000000001202101PRCP  100  7  200 O7  300  7" + "-9999   " * 28
USGS = "agency_cd\tsite_no\tdatetime\t7_00060_00003\t7_00060_00003_cd\n5s\t15s\t20d\t14n\t10s"
BOM = "Product code,Bureau of Meteorology station number,Year,Month,Day,Rainfall amount (millimetres),Period,Quality"
GRDC = "# Unit: m³/s\nYYYY-MM-DD;hh:mm; Original; Calculated; Flag"
FAILED = {
    "GHCN .dly": (DLY, "1 failed the outlier check (O)"),
    "GHCN by year": (
        days("", "XX000000001,2021010{n},PRCP,{v}0,,{f},7,", ["", "X", ""]),
        "1 failed the bounds check (X)",
    ),
    "GHCN with attributes": (
        days("DATE,PRCP,PRCP_ATTRIBUTES", '2021-01-0{n},{v},"{f},7,0700"', [",", "B,S", "B,"]),
        "1 failed the spatial consistency check (S)",
    ),
    "USGS": (days(USGS, "USGS\t01000000\t2021-01-0{n}\t{v}\t{f}", ["A", "P:Eqp", "A"]), "equipment malfunction (Eqp)"),
    "BoM": (days(BOM, "IDCJAC0009,000001,2021,01,0{n},{v},1,{f}", "YWY"), "1 wrong (W)"),
    "GRDC": (days(GRDC, "2021-01-0{n};--:--;{v};{v};{f}", [-999, 99, -999]), "1 use not recommended (99)"),
    "in words": (days("Date,Rain,Quality", "2021-01-0{n},{v},{f}", ["Good", "Rejected", "Good"]), "1 “Rejected”"),
    "before the values": (
        days("Quality,Date,Rain", "{f},2021-01-0{n},{v}", ["ok", "bad", "ok"]),
        "largest is 20 on line 3",
    ),
    "by the legend": (
        days("QC: 0 = no error, 7 = bad\nDate,Rain,QC", "2021-01-0{n},{v},{f}", [0, 7, 0]),
        "1 bad (7)",
    ),
}


@pytest.mark.parametrize("form", FAILED)
def test_a_failed_value_is_left_missing_unless_the_user_keeps_it(form):
    content, told = FAILED[form]
    column = "Original" if form == "GRDC" else None
    found, kept = reading(content, column=column, blank="dry"), reading(content, column=column, flagged="keep")
    assert np.isnan(found.record.values[:3]).tolist() == [False, True, False]
    assert kept.record.values[:3] / kept.record.values[0] == pytest.approx([1, 2, 3])
    assert told in said(found)
    assert "--flagged" in said(found)
    assert told in said(kept)


def hidroweb(stem, statuses):
    names = [f"{stem}{day:02d}" for day in range(1, 32)]
    header = ["EstacaoCodigo", "NivelConsistencia", "Data", *names, *(f"{name}Status" for name in names)]
    rows = [[100, level, "01/01/2021", *range(1, 32), *own, *[1] * 28] for level, own in enumerate(statuses, 1)]
    return joined([header, *rows], ";")


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (days("SOUID,DATE,RR,Q_RR", "1,2021010{n},{v},{f}", [0, 1, 0]), "1 suspect (1)"),
        (days(USGS, "USGS\t01000000\t2021-01-0{n}\t{v}\t{f}", ["A", "P Ice", "A"]), "1 affected by ice (Ice)"),
        (DLY.replace("  200 O7", "    0P 7"), "1 missing, presumed zero (P)"),
        (hidroweb("Chuva", [[3, 3, 3], [1, 3, 1]]), ": 1 doubtful (3)"),
        (days("Climate ID,Date,Total Precip (mm),Total Precip Flag", "A,2021-01-0{n},{v},{f}", " C "), "amount (C)"),
    ],
    ids=["ECA&D", "USGS", "GHCN", "HidroWeb, whose raw row does not count", "Canada"],
)
def test_a_suspect_value_is_kept_unless_the_user_drops_it(content, told):
    found, dropped = reading(content), reading(content, flagged="drop-suspect").record
    assert told in said(found)
    assert not np.isnan(found.record.values[:3]).any()
    assert np.isnan(dropped.values[:3]).tolist() == [False, True, False]


def test_provisional_and_estimated_values_are_counted():
    found = reading(days(USGS, "USGS\t01000000\t2021-01-0{n}\t{v}\t{f}", ["A:e", "P:e", "A"]))
    assert found.record.count == 3
    assert found.warnings == ["Values that the file flags are used as they stand: 2 estimated (e); 1 provisional (P)."]


def test_codes_of_peaks_are_counted():
    header = "# peak_va in cfs\nsite_no\tpeak_dt\tpeak_va\tpeak_cd\tgage_ht\tgage_ht_cd"
    found = reading(days(header, "01000000\t200{n}-03-1{n}\t{v}\t{f}\t4.5\t1", ["6", "3,6", ""]))
    assert "2 regulated or diverted (6); 1 affected by a dam failure (3)." in said(found)


def test_words_in_place_of_a_flow_are_counted_and_zero_flow_is_zero():
    found = january(1, "Ice", "Ice", "Eqp", "Zfl", 2, 3, 4, 5, header="Date,Flow (m3/s)")
    np.testing.assert_array_equal(found.record.values[:5], [1, NAN, NAN, NAN, 0])
    assert "2 “Ice”; 1 “Eqp”" in said(found)


def test_unknown_codes_are_counted_and_kept():
    found = january("1,E", "2,E", "3,", "4,not bad", header="Date,Rain (mm),Flag")
    assert (found.record.count, "2 “E”; 1 “not bad”" in said(found)) == (4, True)


@pytest.mark.parametrize(
    "content",
    [
        days("Date,Rain (mm),Flow (m3/s),Flag", "2021-01-0{n},{v},1,{f}", ["bad"] * 3),
        days("Date,Rain (mm),Temperature flag", "2021-01-0{n},{v},{f}", ["bad"] * 3),
        DLY.replace(" O7", "  7") + "\n" + DLY.replace("PRCP", "TMAX"),
        days("DATE,PRCP,PRCP_ATTRIBUTES", '2021-0{n},{v},"{f}"', [",T,,0"] * 3),
    ],
)
def test_the_flags_of_other_things_change_nothing(content):
    found = reading(content, unit="mm")
    assert (found.record.count, "lag" in said(found)) == (3, False)


def test_a_record_that_failed_throughout_is_asked_about():
    assert asked(days("Date,Rain,Flag", "2021-01-0{n},{v},{f}", ["bad"] * 3)) == "flagged"

"""Corrections, combined gauges, completeness and flags, on synthetic records."""

import json

import numpy as np
import pytest

from dashboard.analysis.quality import editing
from dashboard.analysis.quality.completeness import completeness
from dashboard.analysis.quality.double_mass import double_mass
from dashboard.analysis.quality.flags import find_flags
from dashboard.analysis.records import daily_or_longer, gathered, record_of
from dashboard.cli.main import run
from dashboard.errors import InputError
from dashboard.readers.record import Record
from dashboard.sections import records as sections
from dashboard.study.case import Case
from dashboard.study.document import RecordRef, Study
from dashboard.study.examples import example

NAN = np.nan
STEPS = {"h": "hour", "D": "day", "M": "month", "Y": "year"}


def record(values, start="2001-01-01", step="D", kind="rain", unit="mm"):
    times = (np.datetime64(start, step) + np.arange(len(values))).astype("datetime64[s]")
    return Record(kind, STEPS[step], unit, times, np.array(values, float))


def case_of(*records, weights=()):
    case = Case.of(Study(name="Synthetic"))
    for number, one in enumerate(records):
        case = case.with_record(one, f"Gauge {number}")
    study = case.study
    for ref, weight in zip(study.records, weights, strict=False):
        study = editing.with_fields(study, ref.id, weight=weight)
    return Case(study, case.blob)


def rain(years=10, seed=1):
    chance, days = np.random.default_rng(seed), round(365.25 * years)
    return (chance.gamma(0.8, 9, days) * (chance.random(days) < 0.35)).round(1)


def test_weights_are_renormalised_where_a_gauge_is_missing():
    case = case_of(record([10, 10, NAN, NAN]), record([20, 20, NAN, 4], "2001-01-02"), weights=(0.75, 0.25))
    np.testing.assert_array_equal(record_of(case, "rain").values, [10, 12.5, 20, NAN, 4])


def test_gauge_without_weight_is_left_out():
    records = record([1, NAN]), record([5, 5])
    np.testing.assert_array_equal(record_of(case_of(*records, weights=(1, 0)), "rain").values, [1, NAN])
    with pytest.raises(InputError, match="weight of 0"):
        record_of(case_of(*records, weights=(0, 0)), "rain")


def test_daily_and_monthly_gauges_combine_by_month():
    combined = record_of(case_of(record([1] * 40), record([41, 50], step="M")), "rain")
    assert (combined.step, combined.values.tolist()) == ("month", [36, 50])


def test_hours_gather_into_days_and_a_gap_is_never_zero():
    hours = [0.5] * 24 + [NAN] + [0.5] * 23 + [1] * 5
    np.testing.assert_array_equal(daily_or_longer(case_of(record(hours, step="h")), "rain").values, [12, NAN, NAN])
    flow = record(hours, step="h", kind="flow", unit="m3/s")
    np.testing.assert_array_equal(gathered(flow, "day").values, [0.5, 0.5, NAN])


def test_mean_flow_of_a_year_weighs_months_by_their_days():
    flow = record([365] + [0] * 11, step="M", kind="flow", unit="m3/s")
    assert gathered(flow, "year").values == pytest.approx([31])


def test_corrections_apply_are_listed_and_can_be_undone():
    original = record([1, 900, 0, 0, 5])
    case = case_of(original)
    key, study = case.study.records[0].id, case.study
    for first, last, value, reason in (("2001-01-02", "", 9, "Typo"), ("2001-01-03", "2001-01-04", None, "Broken")):
        steps = editing.steps_between(original, first, last)
        study = editing.with_correction(study, key, original, steps, value, reason)
    mended = Case(study, case.blob)
    np.testing.assert_array_equal(record_of(mended, "rain").values, [1, 9, NAN, NAN, 5])
    assert sections.sections(mended)[1].tables[0].text_rows() == [
        ("2001-01-02", "900", "9", "Typo"),
        ("2001-01-03 to 2001-01-04", "0", "missing", "Broken"),
    ]
    undone = Case(editing.without_correction(study, key, original, range(2, 4)), case.blob)
    assert record_of(undone, "rain").values.tolist() == [1, 9, 0, 0, 5]


@pytest.mark.parametrize("date", ["2001-02-30", "1/2/2001", "", "1999-01-01"])
def test_correction_needs_a_date_of_the_record(date):
    with pytest.raises(InputError, match="2001-01-01"):
        editing.steps_between(record([1, 2]), date)


def test_record_that_ends_on_1_january_has_not_completed_that_year():
    years = completeness(record([1] * 366), 1)
    assert years.is_complete.tolist() == [True, False]
    assert years.month_shares[1, :2] == pytest.approx([1 / 31, 0])


def test_empty_year_has_no_total():
    np.testing.assert_array_equal(completeness(record([5] * 12 + [NAN] * 12 + [1], step="M"), 1).amounts, [60, NAN, 1])


@pytest.mark.parametrize("seed", range(3))
def test_sound_rain_has_no_flags_even_with_a_dry_season(seed):
    sound = record(rain(30, seed))
    assert find_flags(sound) == []
    sound.values[np.isin(sound.times.astype("datetime64[M]").astype(int) % 12, (5, 6, 7, 8))] = 0
    assert find_flags(sound) == []


@pytest.mark.parametrize(
    ("kind", "first", "new"),
    [
        ("Negative", 100, [-2]),
        ("Implausible", 100, [650]),
        ("Long repeat", 100, [7.7] * 6),
        ("Run of zeros", 100, [0] * 90),
        ("Accumulation", 100, [NAN, NAN, 48]),
        ("Copied period", 365, rain()[:31]),
    ],
)
def test_planted_fault_is_flagged(kind, first, new):
    values = rain()
    values[first : first + len(new)] = new
    (flag,) = find_flags(record(values))
    assert flag.kind == kind
    assert flag.first <= first + len(new) - 1 <= flag.last


def test_a_fall_to_zero_is_doubted_in_a_river_but_not_in_direct_runoff():
    values = np.linspace(1, 9, 40)
    values[35] = 0
    flow = record(values, kind="flow", unit="m3/s")
    assert [[flag.kind for flag in find_flags(flow, role)] for role in ("flow", "runoff")] == [["Run of zeros"], []]


def test_gauge_not_read_on_sundays_is_flagged():
    values = rain()
    values[6::7] = 0  # 1 January 2001 was a Monday.
    assert "Sunday" in find_flags(record(values))[0].text


def test_double_mass_finds_a_moved_gauge():
    base, moved = rain(20), rain(20) * np.random.default_rng(2).uniform(0.7, 1.3, 7305)
    assert double_mass(case_of(record(moved), record(base)))[0].bend is None
    moved[np.datetime64("2001-01-01") + np.arange(7305) >= np.datetime64("2012-10-01")] *= 1.3
    case = case_of(record(moved), record(base))
    curve = double_mass(case)[0]
    assert (curve.periods[curve.bend.index], curve.bend.ratio) == ("2012/13", pytest.approx(1.3, abs=0.04))
    assert (curve.own_mm[-1], curve.others_mm[-1]) == pytest.approx((moved.sum(), base.sum()))
    assert "From 2012/13" in sections.gauges(case).notes[0].text


def test_example_in_inches_and_cfs_is_metric():
    case = example("difficult-run")
    assert (record_of(case, "rain").values[0], record_of(case, "flow").values[0]) == pytest.approx((17.272, 10.13743))
    assert len(sections.sections(case)) == 1 + len(case.study.records)


def test_new_rain_sets_the_old_aside_and_drops_rainless_months_that_it_contradicts():
    study = example("gomaspan").study
    new = RecordRef(name="New", role="rain", digest="0" * 64)
    all_year = editing.with_record(study, new, record(rain(1)), in_place=True)
    assert [ref.role for ref in all_year.records] == ["other", "other", "rain"]
    assert not all_year.settings.inflow.rainless_months
    winter = editing.with_record(study, new, record([5] * 60), in_place=True)
    assert winter.settings.inflow.rainless_months == study.settings.inflow.rainless_months


def test_rainless_months_complete_the_published_years():
    assert "15 complete water years" in sections.sections(example("gomaspan"))[1].headline


def test_read_command(tmp_path, capsys):
    path, clean = tmp_path / "rain.csv", tmp_path / "clean.csv"
    path.write_text("1/2/2021;3,0\n2/2/2021;\n3/2/2021;1,5\n")
    assert run(["read", str(path), "--json"]) == 2
    assert "--date-order" in capsys.readouterr().err
    assert run(["read", str(path), "--date-order", "dmy", "--unit", "cm", "--out", str(clean), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    expected = {"step": "day", "first": "2021-02-01", "last": "2021-02-03", "count": 2, "total": 45, "unit": "mm"}
    assert expected.items() <= result.items()
    assert run(["read", str(clean)]) == 0
    assert "2 daily values from 2021-02-01 to 2021-02-03, with 1 missing" in capsys.readouterr().out

"""Forecast rain: a line of numbers, or a table with a column for each member and perhaps one of dates or lead times."""

import re
from dataclasses import dataclass

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray, IntArray, floats
from dashboard.readers.account import ReadOptions
from dashboard.readers.cells.measures import HOURS, Measure, header_unit, unknown_unit
from dashboard.readers.cells.shapes import share_of
from dashboard.readers.cells.units import PERIOD_SECONDS, Unit, unit_in
from dashboard.readers.cells.words import key_of, without_brackets
from dashboard.readers.series import read
from dashboard.readers.source import Source
from dashboard.readers.table import read_cells
from dashboard.readers.table_cells import Cells

MOST_MEMBERS, MOST_STEPS, MOST_RAIN_MM = 200, 5000, 2000
_SERIAL_DATES_FROM = 30_000
_DATE_PARTS = ("year", "month", "day", "hour", "minute")
_LEAD = re.compile(r"(?:lead|forecast)?(?:time|t|step|index|no|nr)?(h|hrs?|hours?|min|minutes?|seconds?|d|days?)?")
_DEPTH = Measure("mm", "mm, cm, in or mm/h", "mm", periods=dict.fromkeys(("", "month", "year", *PERIOD_SECONDS), 1))
_RAIN = re.compile(r"rain|precip|prcp|member|(?<![a-z])mm(?![a-z])", re.IGNORECASE)
_NOT_RAIN = re.compile(
    r"prob|%|temp|wind|humid|cumul|^total$|^sum$|flow|discharge|(?<![a-z])(?:lat|lon)", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class ForecastRain:
    """`rain_mm` is members × steps. `start` and `step_h` are None where the file does not give them."""

    names: list[str]
    rain_mm: FloatArray
    start: np.datetime64 | None
    step_h: float | None
    warnings: list[str]


@dataclass(frozen=True)
class _Clock:
    """The columns that tell the time, and the rows in its order."""

    columns: list[int]
    order: IntArray
    start: np.datetime64 | None = None
    step_h: float | None = None


def _one_to_a_line(source: Source) -> Source:
    """A single line of numbers is one series. A comma within a number is decimal unless commas alone part them."""
    line = source.content.strip()
    if not re.fullmatch(rb"[-\d.,; \t]+", line):
        return source
    parts = [part.strip(b",") for part in re.split(rb"[;\s]+", line)]
    parts = line.split(b",") if len(parts) == 1 else [part.replace(b",", b".") for part in parts if part]
    return Source(source.name, b"\n".join([b"step;rain", *(b"%d;%s" % pair for pair in enumerate(parts))]))


def _dated(cells: Cells, columns: list[int]) -> _Clock:
    """The series reader places each row's number in time, which sorts the rows and shows any gap."""
    rows = zip(*(cells.texts(column) for column in columns), strict=True)
    lines = [[*(cells.header[column] or "time" for column in columns), "value"]]
    lines += [[*texts, str(index + 1)] for index, texts in enumerate(rows)]
    cure = "Give one row for each step, with times like 2027-03-14 06:00, and one column for each member."
    try:
        text = "\n".join("\t".join(line) for line in lines)
        record = read([Source(cells.sheet.place, text.encode())], ReadOptions(kind="other", keep_unit=True)).record
    except InputError:
        raise InputError(f"The times in {cells.sheet.place} are unclear or repeated. {cure}") from None
    if record.step in ("month", "year") or not np.array_equal(np.sort(record.values), np.arange(1, len(lines))):
        raise InputError(f"The times in {cells.sheet.place} are not evenly spaced, at a day or less. {cure}")
    return _Clock(columns, record.values.astype(np.int64) - 1, record.times[0], record.step_hours)


def _led(cells: Cells, column: int, named: str | None) -> _Clock:
    """`named` is the unit with which the header's name ends."""
    unit, strange = header_unit(cells.header[column], HOURS)
    unit = unit or HOURS.unit(named or "")
    if strange and not unit:
        raise unknown_unit(cells.header[column], strange[0], HOURS)
    leads = cells.numbers(column)
    if np.isnan(leads).any():
        row = int(np.isnan(leads).argmax())
        raise InputError(
            f"On {cells.sheet.at(cells.row_indices[row])}, “{cells.texts(column)[row][:30]}” is not a time. Give each "
            "row its lead time, or remove the row."
        )
    order = np.argsort(leads)
    gaps = np.diff(leads[order])
    if len(gaps) and not (gaps[0] > 0 and np.allclose(gaps, gaps[0], rtol=0.05)):
        raise InputError(f"The steps in {cells.sheet.place} are uneven or repeated. Give one row for each equal step.")
    if not unit and len(gaps) and gaps[0] != 1:
        cells.warnings.append(
            f"The column “{cells.header[column]}” has no unit, so it sets no step. Name it “hour” if it should."
        )
    return _Clock([column], order, None, float(gaps.mean()) * unit.factor if unit and len(gaps) else None)


def _clock(cells: Cells) -> _Clock:
    keys, rows = [key_of(name) for name in cells.header], np.arange(len(cells.row_indices))
    if "year" in keys:
        return _dated(cells, [column for column, key in enumerate(keys) if key in _DATE_PARTS])
    if dates := [column for column in range(len(keys)) if share_of(cells.texts(column)[:200], "date") > 0.5]:
        hours = [column for column, key in enumerate(keys) if key in ("hour", "time") and column not in dates]
        return _dated(cells, dates + hours)
    if len(keys) > 1 and (clock := cells.hours(0)) is not None:
        gaps = np.diff(clock) % 24
        if not (len(gaps) and gaps[0] > 0 and np.allclose(gaps, gaps[0])):
            raise InputError(f"The times in {cells.sheet.place} are uneven or repeated. Give one row for each step.")
        return _Clock([0], rows, None, float(gaps[0]))
    if len(keys) > 1 and cells.is_numeric(0):
        lead, gaps = _LEAD.fullmatch(key_of(without_brackets(cells.header[0]))), np.diff(cells.numbers(0))
        if cells.numbers(0).min() > _SERIAL_DATES_FROM:
            return _dated(cells, [0])
        if lead and keys[0]:
            return _led(cells, 0, lead[1])
        if lead and len(gaps) > 1 and gaps[0] > 0 and (gaps == gaps[0]).all():
            cells.warnings.append("The first column rises evenly, so it is taken to count the steps, not to be rain.")
            return _Clock([0], rows)
    return _Clock([], rows)


def _unit(header: str) -> Unit | None:
    """A lone letter names a member: c is not degrees, nor m metres."""
    return unit_in(header) if len(key_of(header)) > 1 else None


def _members(cells: Cells, clock: _Clock) -> list[int]:
    """The columns of numbers; only those named as rain, if some are and the others state some other quantity."""
    numeric = [
        column for column in range(len(cells.header)) if column not in clock.columns and cells.is_numeric(column)
    ]
    depths = [
        column
        for column in numeric
        if ((unit := _unit(cells.header[column])) is None or unit.base == "mm")
        and not (len(numeric) > 1 and _NOT_RAIN.search(cells.header[column]))
    ]
    named = [column for column in depths if _RAIN.search(cells.header[column])]
    members = named if named and len(depths) < len(numeric) else depths
    if not members:
        raise InputError(f"{cells.sheet.place} has no column of rain. Give the mm of each step, one step to a row.")
    if others := [name for column, name in enumerate(cells.header) if name and column not in members + clock.columns]:
        cells.warnings.append(f"Not taken as rain: {', '.join(others[:6])}.")
    return members


def _depth_unit(cells: Cells, column: int, step_h: float | None) -> Unit | None:
    """Brackets may hold a member's name, so what is unknown in them is warned of, not refused."""
    header = cells.header[column]
    unit, strange = header_unit(re.sub(rf"/ ?{step_h or 0:g} ?h\w*", "", header), _DEPTH)
    unknown = [text for text in strange if not unit and not text.isdecimal()]
    unit = cells.unit_of(column, _DEPTH, unit or _unit(header), ("rain", "rainfall", "precipitation"))
    if unknown:
        cells.warnings.append(
            f"“{unknown[0]}” in the header is not a known unit, so the rain is read as "
            f"“{unit.name if unit else 'mm'}”. If that is wrong, give each step's rain in {_DEPTH.examples}."
        )
    return unit


def _depths_mm(cells: Cells, column: int, step_h: float | None) -> FloatArray:
    values, unit = cells.numbers(column), _depth_unit(cells, column, step_h)
    if unit and unit.per:
        if step_h is None or unit.per not in PERIOD_SECONDS:
            raise InputError(f"{cells.header[column]} is a rate. Add a column of hours, or give the mm of each step.")
        values = values * step_h * 3600 / PERIOD_SECONDS[unit.per]
    values = values * (unit.factor if unit else 1)
    if len(wrong := np.flatnonzero(~((values >= 0) & (values <= MOST_RAIN_MM)))):
        raise InputError(
            f"On {cells.sheet.at(cells.row_indices[wrong[0]])}, “{cells.texts(column)[wrong[0]][:30]}” is not a rain "
            f"of 0 to {MOST_RAIN_MM:,} mm. Give every member a value at every step, with 0 for dry."
        )
    return floats(values)


def _without_unit(header: str) -> str:
    return re.sub(r" ?[(\[][^)\]]*[)\]]", lambda text: "" if unit_in(text[0]) else text[0], header[:200]).strip()


def read_forecast(source: Source) -> ForecastRain:
    cells = read_cells(_one_to_a_line(source))
    if len(cells.row_indices) > MOST_STEPS or len(cells.header) > MOST_MEMBERS + len(_DATE_PARTS):
        raise InputError(f"A forecast may have {MOST_MEMBERS} members and {MOST_STEPS:,} steps. Shorten {source.name}.")
    cells.check_width()
    clock = _clock(cells)
    members = _members(cells, clock)
    rain = floats([_depths_mm(cells, column, clock.step_h)[clock.order] for column in members])
    warnings = list(dict.fromkeys(cells.warnings))
    if rain.shape[1] > 5 and (np.diff(rain) >= 0).all() and (rain[:, -1] > rain[:, 0]).all():
        warnings.append("The rain never eases, as if it were a running total. Give the rain of each step by itself.")
    names = [_without_unit(cells.header[column]) or f"Member {n}" for n, column in enumerate(members, 1)]
    return ForecastRain(names, rain, clock.start, clock.step_h, warnings)

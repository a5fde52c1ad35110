"""A table of storms, or a series of rain and flow to find them in."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from dashboard.errors import InputError
from dashboard.readers.account import Decision, Question, Reading, ReadOptions
from dashboard.readers.cells.numbers import to_numbers
from dashboard.readers.cells.units import unit_named
from dashboard.readers.files.opening import open_sheets
from dashboard.readers.files.sheet import Sheet
from dashboard.readers.series import Opened
from dashboard.readers.source import Source
from dashboard.readers.table import Column, cells_of, find_columns, read_cells, table_of
from dashboard.readers.table_cells import Cells

_LARGEST_TABLE_BYTES = 1_000_000
_FLOW_OPTIONS = {"column": "flow_column", "unit": "flow_unit"}
_ABSTRACTION = Column("initial_abstraction_mm", ("initial abstraction", "abstraction", "ia"))
_COLUMNS = [
    Column("name", ("storm", "event", "storm event", "date", "start", "time", "id"), required=False, text=True),
    Column("rain_mm", ("rain", "rainfall", "precipitation", "total rainfall", "rainfall depth", "p")),
    Column("runoff_mm", ("runoff", "direct runoff", "excess rainfall", "runoff depth", "q")),
    replace(_ABSTRACTION, required=False),
    Column("duration_h", ("duration",), required=False),
    Column("peak_m3s", ("peak", "peak flow", "peak discharge", "qp"), required=False),
    Column("time_to_peak_h", ("time to peak", "tp"), required=False),
    *(Column(f"peak_scs{way}_m3s", (f"scs{way} peak",), required=False) for way in (1, 2)),
    *(Column(f"time_to_peak_scs{way}_h", (f"scs{way} time to peak",), required=False) for way in (1, 2)),
]


@dataclass(frozen=True)
class StormTable:
    """Rows by the names of the study's table of storms. A cell that is empty is left out of its row."""

    rows: list[dict[str, float | str]]
    warnings: list[str]


def read_storm_table(source: Source) -> StormTable:
    return _storms_in(read_cells(source, _COLUMNS))


def _storms_in(cells: Cells) -> StormTable:
    table, file = table_of(cells, _COLUMNS), cells.sheet.file
    rows, warnings = [], list(table.warnings)
    for index, line in enumerate(table.lines):
        row: dict[str, float | str] = {"name": table.texts["name"][index][:60]} if "name" in table else {}
        row |= {name: float(values[index]) for name, values in table.numbers.items() if not math.isnan(values[index])}
        if "rain_mm" in row and "runoff_mm" in row:
            rows.append(row)
        else:
            warnings.append(f"Line {line} of {file} lacks its rain or its runoff, and is left out.")
    if not rows:
        raise InputError(f"{file} has no row with both rain and runoff. Give each storm's depths in mm.")
    return StormTable(rows, warnings)


def _for_flow(decisions: Sequence[Decision]) -> list[Decision]:
    return [replace(made, option=_FLOW_OPTIONS.get(made.option, made.option)) for made in decisions]


def _read_flow(opened: Opened, options: ReadOptions) -> Reading:
    """The flow's column and unit have options of their own, which questions and warnings must name."""
    try:
        reading = opened.read(replace(options, kind="flow"))
    except Question as question:
        question.option = _FLOW_OPTIONS.get(question.option, question.option)
        question.decisions = _for_flow(question.decisions)
        raise
    return replace(reading, decisions=_for_flow(reading.decisions))


def read_storm_series(source: Source, rain: ReadOptions, flow: ReadOptions) -> tuple[Reading, Reading]:
    """The rain and the flow of one file."""
    opened = Opened.of(open_sheets(source, rain.encoding), rain)
    readings = opened.read(replace(rain, kind="rain")), _read_flow(opened, flow)
    if readings[0].name == readings[1].name:
        raise InputError(
            f"Only one column of {source.name} was found, {readings[0].name!r}. Storms need rain and flow side by "
            "side: add the other, or name both columns."
        )
    return readings


def storm_table_in(source: Source, options: ReadOptions) -> StormTable | None:
    """The file's storms, or None if it is a series. `options.unit` is that of depths which state none."""
    if len(source.content) > _LARGEST_TABLE_BYTES:
        return None
    sheets = open_sheets(source, options.encoding)
    try:
        cells = cells_of(sheets, _COLUMNS)
    except InputError:
        return None
    if not _is_table(cells, sheets, options):
        return None
    return _storms_in(replace(cells, notes=[unit_named(options.unit, "rain").name]) if options.unit else cells)


def _is_table(cells: Cells, sheets: list[Sheet], options: ReadOptions) -> bool:
    """A table has an initial abstraction, or rain and runoff whose dates are absent or far apart."""
    found = find_columns(cells.header, _COLUMNS)
    if not {"rain_mm", "runoff_mm"} <= found.keys():
        return False
    if _ABSTRACTION.name in found:
        return True
    if (to_numbers(cells.texts(found["rain_mm"]), ".,") == 0).mean() > 0.2:
        return False
    with suppress(InputError):
        record = Opened.of(sheets, options).read(replace(options, kind="rain")).record
        return record.step in ("month", "year") or record.count < len(record.values) / 2
    return True

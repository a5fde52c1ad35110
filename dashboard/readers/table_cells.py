"""The cells under a header, and their columns as numbers in a wanted unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray, floats
from dashboard.readers.account import Question, counted
from dashboard.readers.cells import numbers
from dashboard.readers.cells.measures import (
    DEGREES,
    HOURS,
    Measure,
    header_unit,
    is_unit,
    unknown_unit,
)
from dashboard.readers.cells.shapes import share_of, type_of
from dashboard.readers.cells.units import Unit, unit_in
from dashboard.readers.cells.words import SUMMARY, UNIT, key_of, words_of
from dashboard.readers.files.ruled import is_rule
from dashboard.readers.files.sheet import Row, Sheet, check_width

_CODES = (-99.0, -99.9, -999.0, -999.9, -9999.0, -99999.0, 8888.0, 9999.0, 9999.9, 99999.0)
_TOTALS = SUMMARY.whole | {"totals", "stddev", "standarddeviation", "maximum", "minimum", "moyenne"}


@dataclass(frozen=True)
class Cells:
    """A header and the rows under it, as text, and the `notes` around. With no header, its names are empty."""

    sheet: Sheet
    header: list[str]
    row_indices: list[int]
    warnings: list[str]
    notes: list[str]
    written_header: Row

    @property
    def lines(self) -> list[int]:
        return [self.sheet.lines[row] for row in self.row_indices]

    def check_width(self) -> None:
        check_width(self.sheet, self.written_header, self.row_indices)

    def texts(self, column: int) -> list[str]:
        return self.sheet.column(column, self.row_indices)

    def is_numeric(self, column: int) -> bool:
        return share_of(self.texts(column)[:500], "number") > 0.5

    def numbers(self, column: int) -> FloatArray:
        """A column as numbers, NaN where one is missing. A cell that holds something else adds to `warnings`."""
        cells, name = self.texts(column), self.header[column] or f"column {column + 1}"
        beside = (cell.strip() for row in self.row_indices[:200] for cell in self.sheet.rows[row][:80])
        try:
            marks = numbers.find_decimal_marks(set(cells), beside, self.sheet.separator, None)
        except Question as question:
            raise InputError(f"{self.sheet.place}, {name}: {question.text} Write it without thousands marks.") from None
        if marks.decision and marks.decision.doubt:
            self.warnings.append(marks.decision.doubt)
        values = numbers.to_numbers(cells, marks.marks)
        unread = [index for index in np.flatnonzero(np.isnan(values)).tolist() if not _is_gap(cells[index])]
        if unread:
            self.warnings.append(
                f"{counted(len(unread), 'cell')} of {name} with no number left missing, the first being "
                f"“{cells[unread[0]][:40]}” on {self.sheet.at(self.row_indices[unread[0]])}."
            )
        if flagged := next(filter(numbers.has_flag, dict.fromkeys(cells)), None):
            self.warnings.append(f"In {name}, “{flagged}” and the like are read without their marks or brackets.")
        if (coded := np.isin(values, _CODES)).any():
            self.warnings.append(f"{values[coded][0]:g} in {name} is taken for a missing-value code.")
        return np.where(coded, np.nan, values)

    def hours(self, column: int) -> FloatArray | None:
        """A column of times such as 3:30, in hours. None if it holds anything else."""
        clocks = [re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::00)?|", text) for text in self.texts(column)]
        if not all(clocks) or not any(self.texts(column)):
            return None
        return floats([int(clock[1]) + int(clock[2]) / 60 if clock and clock[0] else np.nan for clock in clocks])

    def unit_of(self, column: int, measure: Measure, headed: Unit | None, names: Sequence[str] = ()) -> Unit | None:
        """The unit of a column's header and cells, which must agree; else that of a column of units or the notes."""
        written = {text: measure.unit(text) for text in numbers.units_written(set(self.texts(column)))}
        if headed:
            written[headed.name] = headed
        for other in (place for place, name in enumerate(self.header) if not written and UNIT.has(key_of(name))):
            written = {text: unit for text in set(self.texts(other)) if (unit := measure.unit(text))}
        if None in written.values() or len({unit.factor for unit in written.values() if unit}) > 1:
            raise InputError(
                f"{self.header[column] or f'Column {column + 1}'} of {self.sheet.place} is given in "
                f"{' and '.join(sorted(written))}. Give all its values in one of {measure.examples}."
            )
        return headed or next(iter(written.values()), None) or self._noted_unit(column, measure, names)

    def _noted_unit(self, column: int, measure: Measure, names: Sequence[str]) -> Unit | None:
        clauses = [clause for note in self.notes for clause in re.split(r"[;,.] | and ", note[:400])]
        # A lone "(m)" in a note is an altitude.
        units = {text: unit for text in clauses if (unit := measure.fitted(unit_in(text))) and unit.name != "m"}
        keys = set(map(key_of, names))
        found = {unit for text, unit in units.items() if keys.intersection(words_of(text))} or set(units.values())
        if len(found) > 1:
            raise InputError(
                f"The notes of {self.sheet.place} speak of {' and '.join(sorted(unit.name for unit in found))}. Put "
                f"the unit of {self.header[column] or f'column {column + 1}'} in brackets in its header."
            )
        return next(iter(found), None)

    def measured(self, column: int, measure: Measure, names: Sequence[str] = ()) -> FloatArray:
        """A column as numbers in the measure's unit. A unit that cannot be converted is refused."""
        header = self.header[column]
        if measure is HOURS and "mm:ss" not in header and (hours := self.hours(column)) is not None:
            return hours
        unit, strange = header_unit(header, measure, names)
        if strange and not unit:
            raise unknown_unit(header, strange[0], measure)
        unit = self.unit_of(column, measure, unit, names)
        if measure is DEGREES:
            return self.numbers(column) * [-1 if text[-1:] in ("S", "s") else 1 for text in self.texts(column)]
        if unit and strange:
            self.warnings.append(f"{header} is read in {unit.name}, taking no account of “{strange[0]}”.")
        if unit is None or (unit.factor, unit.offset) == (1, 0):
            return self.numbers(column)
        self.warnings.append(f"{header} is converted from {unit.name} to {measure.name}.")
        return self.numbers(column) * unit.factor + unit.offset


def _is_gap(cell: str) -> bool:
    return cell in numbers.DASHES or numbers.is_missing(cell)


def cells_under(sheet: Sheet, head: int, *, has_header: bool = True) -> Cells:
    rows = [row for row in range(head + has_header, len(sheet.rows)) if any(map(str.strip, sheet.rows[row]))]
    # Among the values, dashes that are short enough to stand for a missing one are not a rule.
    rows = [row for row in rows if not is_rule(sheet.rows[row]) or (row > head + 1 and _may_be_gaps(sheet, row))]
    if not rows:
        raise InputError(f"{sheet.place} has no rows of values. Add them under the header.")
    width = max(len(sheet.rows[row]) for row in (head, *rows[:200]))
    header = [sheet.cell(head, column).lstrip("# ") if has_header else "" for column in range(width)]
    first = [sheet.cell(rows[0], column) for column in range(width)]
    if len(rows) > 1 and _is_unit_row(first):
        header = [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in zip(header, first, strict=True)]
        rows = rows[1:]
    warnings = list(sheet.warnings)
    left = [row for row in rows if _is_aside(sheet, row, head if has_header else None, width)]
    if left:
        warnings.append(
            f"{counted(len(left), 'row')} of notes or totals left out, the first being {sheet.at(left[0])}."
        )
    notes = [
        sheet.text(row) for row in (*range(max(0, head - 10), head), *left[-5:]) if sheet.rows[row] != sheet.rows[head]
    ]
    return Cells(sheet, header, sorted(set(rows) - set(left)), warnings, notes, sheet.rows[head] if has_header else ())


def _may_be_gaps(sheet: Sheet, row: int) -> bool:
    cells = [cell for cell in map(str.strip, sheet.rows[row]) if cell]
    return all(cell in numbers.DASHES for cell in cells)


def _is_unit_row(cells: Sequence[str]) -> bool:
    words = [cell for cell in cells if not _is_gap(cell) or cell == "m"]
    if share_of([cell for cell in words if not is_unit(cell)], "number", "date"):
        return False
    return any(map(is_unit, words)) or any(cell[0] + cell[-1] in ("()", "[]") for cell in words)


def _is_aside(sheet: Sheet, row: int, head: int | None, width: int) -> bool:
    cells = [cell for cell in map(str.strip, sheet.rows[row]) if cell]
    is_note = width > 1 and len(cells) == 1 and type_of(cells[0]) == "text" and len(words_of(cells[0])) > 2
    is_repeat = head is not None and sheet.rows[row] == sheet.rows[head]
    is_dashed = head == row - 1 and width > 1 and all(cell in numbers.DASHES for cell in cells)
    return (
        is_note
        or is_repeat
        or is_dashed
        or (cells[0].startswith("#") and len(cells) < width)
        or key_of(cells[0]) in _TOTALS
    )

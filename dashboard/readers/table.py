"""Tables that are not time series: stations, storms, sites, a level-storage curve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray
from dashboard.readers.account import Question, counted
from dashboard.readers.cells import numbers
from dashboard.readers.cells.measures import Measure, header_unit, is_unit, measure_of, split_tail, unknown_unit
from dashboard.readers.cells.shapes import share_of, type_of
from dashboard.readers.cells.units import Unit, unit_in
from dashboard.readers.cells.words import key_of, without_brackets, words_of
from dashboard.readers.files.opening import open_sheets
from dashboard.readers.files.ruled import is_rule
from dashboard.readers.files.sheet import Sheet
from dashboard.readers.source import Source

_CODES = (-99.0, -99.9, -999.0, -999.9, -9999.0, -99999.0)
_TOTALS = {"total", "totals", "sum", "mean", "average"}


@dataclass(frozen=True)
class Column:
    """A column to look for, under `name` or an alias, whatever the case, accents, punctuation and unit.

    Its numbers are converted to the unit that `name` ends in.
    """

    name: str
    aliases: Sequence[str] = ()
    required: bool = True
    text: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        return (self.name, *self.aliases)


@dataclass(frozen=True)
class Table:
    """The columns found, by `Column.name`. A missing number is NaN, a missing text empty.

    `headers` are as the file writes them, and `lines` has the line of each row.
    """

    numbers: dict[str, FloatArray]
    texts: dict[str, list[str]]
    headers: dict[str, str]
    lines: list[int]
    warnings: list[str]

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, name: str) -> bool:
        return name in self.headers


@dataclass(frozen=True)
class Cells:
    """A header and the rows under it, as text, and the `notes` above. With no header, its names are empty."""

    sheet: Sheet
    header: list[str]
    row_indices: list[int]
    warnings: list[str]
    notes: list[str] = field(default_factory=list)

    @property
    def lines(self) -> list[int]:
        return [self.sheet.lines[row] for row in self.row_indices]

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

    def unit_around(self, column: int, measure: Measure) -> Unit | None:
        """The unit written in a column's cells, or failing that the one in the notes."""
        written = {text: measure.unit(text) for text in numbers.units_written(set(self.texts(column)))}
        if None in written.values() or len({unit.factor for unit in written.values() if unit}) > 1:
            raise InputError(
                f"The cells of {self.header[column] or f'column {column + 1}'} in {self.sheet.place} are in "
                f"{' and '.join(sorted(written))}. Give them all in one of {measure.examples}."
            )
        # A lone "(m)" in a note is an altitude.
        noted = {unit for note in self.notes if (unit := measure.fitted(unit_in(note))) and unit.name != "m"}
        return next(iter(written.values()), noted.pop() if len(noted) == 1 else None)

    def measured(self, column: int, measure: Measure, names: Sequence[str] = ()) -> FloatArray:
        """A column as numbers in the measure's unit. A unit that cannot be converted is refused."""
        header = self.header[column]
        unit, strange = header_unit(header, measure, names)
        if strange and not unit:
            raise unknown_unit(header, strange[0], measure)
        around = self.unit_around(column, measure)
        unit = around if numbers.units_written(set(self.texts(column))) else unit or around
        if unit and strange:
            self.warnings.append(f"{header} is read in {unit.name}, taking no account of “{strange[0]}”.")
        if unit is None or (unit.factor, unit.offset) == (1, 0):
            return self.numbers(column)
        self.warnings.append(f"{header} is converted from {unit.name} to {measure.name}.")
        return self.numbers(column) * unit.factor + unit.offset


def _is_gap(cell: str) -> bool:
    return cell in numbers.DASHES or numbers.is_missing(cell)


def read_cells(source: Source, columns: Sequence[Column] = ()) -> Cells:
    """Any file, or pasted text, as a header and rows."""
    return cells_of(open_sheets(source), columns)


def cells_of(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Cells:
    """The header is the row that best matches `columns`, if any."""
    tops = [(sheet, row) for sheet in sheets for row in range(min(len(sheet.rows), 200))]
    matches = [len(find_columns(_names_in(sheet, row), columns)) for sheet, row in tops]
    if max(matches, default=0):
        sheet, head = tops[matches.index(max(matches))]
        return _cells_under(sheet, head)
    sheet = max(sheets, key=lambda sheet: len(sheet.rows))
    top = [row for row in range(min(len(sheet.rows), 200)) if not is_rule(sheet.rows[row])]
    filled = {row: width for row in top if (width := sum(map(bool, sheet.rows[row])))}
    usual = Counter(filled.values()).most_common(1)[0][0] if filled else 0
    first = next(
        (row for row, width in filled.items() if width >= usual - (usual > 2) and sheet.cell(row, 0)[:1] != "#"), 0
    )
    is_data = bool(sheet.rows) and share_of(sheet.rows[first], "number", "date") == 1
    return _cells_under(sheet, first, has_header=not is_data)


def _names_in(sheet: Sheet, row: int) -> list[str]:
    return [cell.lstrip("# ") for cell in sheet.rows[row][:200] if any(map(str.isalpha, cell))]


def _cells_under(sheet: Sheet, head: int, *, has_header: bool = True) -> Cells:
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
    notes = [sheet.text(row) for row in range(max(0, head - 10), head)]
    return Cells(sheet, header, sorted(set(rows) - set(left)), warnings, notes)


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
    return is_note or is_repeat or (cells[0].startswith("#") and len(cells) < width) or key_of(cells[0]) in _TOTALS


def find_columns(header: Sequence[str], columns: Sequence[Column]) -> dict[str, int]:
    """Where each column is: by the whole header first, then without what it has in brackets, then without its unit."""
    found: dict[str, int] = {}
    whole, bare = [key_of(name) for name in header], [key_of(without_brackets(name)) for name in header]
    for keys in (whole, bare, None):
        for column in (column for column in columns if column.name not in found):
            own = keys or [_stem(name, key, column) for name, key in zip(header, bare, strict=True)]
            wanted = [key for key in map(key_of, column.names) if key and key in own]
            places = [place for key in wanted for place, other in enumerate(own) if other == key]
            if free := [place for place in places if place not in found.values()]:
                found[column.name] = min(free, key=lambda place: _is_unfit(header[place], column))
    return found


def _is_unfit(header: str, column: Column) -> bool:
    """Of "Q (m3/s)" and "Q (mm)", only one can be a depth."""
    measure = measure_of(column.name, is_yearly=True)
    unit, strange = header_unit(header, measure, column.names) if measure else (None, [])
    return bool(strange) and not unit


def _stem(header: str, key: str, column: Column) -> str:
    measure = measure_of(column.name, is_yearly=True) if key.startswith(tuple(map(key_of, column.names))) else None
    return key_of(split_tail(header, measure)[0]) if measure else key


def read_table(source: Source, columns: Sequence[Column], *, is_yearly: bool = False) -> Table:
    """With `is_yearly`, depths are those of a year, and may be given as rates."""
    return table_of(read_cells(source, columns), columns, is_yearly=is_yearly)


def table_of(cells: Cells, columns: Sequence[Column], *, is_yearly: bool = False) -> Table:
    found = find_columns(cells.header, columns)
    spare = [name for place, name in enumerate(cells.header) if place not in found.values()]
    texts, values = {}, {}
    for column in columns:
        place, measure = found.get(column.name), measure_of(column.name, is_yearly=is_yearly)
        if place is None and column.required:
            present = ", ".join(filter(None, cells.header[:15])) or "none"
            raise InputError(
                f"{cells.sheet.file} has no column named {column.name}. Add it. Its headers are: {present}."
            )
        if place is None:
            cells.warnings.extend(_near_misses(column, spare) if measure else ())
        elif column.text:
            texts[column.name] = cells.texts(place)
        else:
            values[column.name] = cells.measured(place, measure, column.names) if measure else cells.numbers(place)
    headers = {name: cells.header[place] for name, place in found.items()}
    return Table(values, texts, headers, cells.lines, list(dict.fromkeys(cells.warnings)))


def _near_misses(column: Column, spare: Sequence[str]) -> list[str]:
    """Headers such as `peak_gpm`: the column's name, and then a word that is no known unit."""
    keys = {key for key in map(key_of, column.names) if len(key) > 2}
    near = [header for header in spare if "".join(words_of(header)[:-1]) in keys]
    return [f"The column “{header}” is not read. If it should be, convert it to {column.name}." for header in near]

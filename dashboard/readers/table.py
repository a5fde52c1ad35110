"""Tables that are not time series: stations, storms, sites, a level-storage curve."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray
from dashboard.readers.cells.measures import (
    header_unit,
    measure_of,
    split_tail,
)
from dashboard.readers.cells.shapes import share_of
from dashboard.readers.cells.words import key_of, without_brackets, words_of
from dashboard.readers.files.opening import open_sheets
from dashboard.readers.files.ruled import is_rule
from dashboard.readers.files.sheet import Sheet
from dashboard.readers.source import Source
from dashboard.readers.table_cells import Cells, cells_under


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


def read_cells(source: Source, columns: Sequence[Column] = ()) -> Cells:
    """Any file, or pasted text, as a header and rows."""
    return cells_of(open_sheets(source), columns)


def cells_of(sheets: Sequence[Sheet], columns: Sequence[Column]) -> Cells:
    """The header is the row that best matches `columns`, if any."""
    tops = [(sheet, row) for sheet in sheets for row in range(min(len(sheet.rows), 200))]
    matches = [len(find_columns(_names_in(sheet, row), columns)) for sheet, row in tops]
    if max(matches, default=0):
        sheet, head = tops[matches.index(max(matches))]
        return cells_under(sheet, head)
    sheet = max(sheets, key=lambda sheet: len(sheet.rows))
    top = [row for row in range(min(len(sheet.rows), 200)) if not is_rule(sheet.rows[row])]
    filled = {row: width for row in top if (width := sum(map(bool, sheet.rows[row])))}
    usual = Counter(filled.values()).most_common(1)[0][0] if filled else 0
    first = next(
        (row for row, width in filled.items() if width >= usual - (usual > 2) and sheet.cell(row, 0)[:1] != "#"), 0
    )
    if filled.get(first + 1, 0) > filled.get(first, 0) and share_of(sheet.rows[first + 1], "text") == 1:
        first += 1  # The row above only groups the columns.
    is_data = bool(sheet.rows) and share_of(sheet.rows[first], "number", "date") == 1
    return cells_under(sheet, first, has_header=not is_data)


def _names_in(sheet: Sheet, row: int) -> list[str]:
    return [cell.lstrip("# ") for cell in sheet.rows[row][:200] if any(map(str.isalpha, cell))]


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
    cells.check_width()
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
        if place is not None and not column.text and cells.header.count(cells.header[place]) > 1:
            cells.warnings.append(f"Several columns are headed {cells.header[place]}. Only the first is read.")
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

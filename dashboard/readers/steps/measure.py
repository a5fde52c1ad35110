"""The unit of a series: from the user, its header, a column of units, or the notes around it."""

import re

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray
from dashboard.readers.account import Account, Decision, Question, ReadOptions
from dashboard.readers.cells.measures import is_description
from dashboard.readers.cells.numbers import units_written
from dashboard.readers.cells.units import CHOICES, Unit, fits, unit_in, unit_named
from dashboard.readers.cells.words import OTHER_QUANTITIES, UNIT, in_brackets, kind_of
from dashboard.readers.record import Kind
from dashboard.readers.steps.choice import Pick

_USUAL: dict[Kind, str] = {"rain": "mm", "evaporation": "mm", "flow": "m3/s", "temperature": "°C", "other": "mm"}
_GHCN_STATION = re.compile(r"(?:GHCND:)?[A-Z]{2}[A-Z\d]{9}")
_FAR = ("from the notes", "from the sheet's name")
UNSTATED = "the file does not say"


def unit_of(pick: Pick, values: FloatArray, kind: Kind, options: ReadOptions, account: Account) -> Unit:
    stated, reason = _stated(pick, kind)
    doubt = ""
    if options.unit:
        unit, reason = unit_named(options.unit, kind), "as you chose"
        if stated and (stated.base, stated.factor) != (unit.base, unit.factor):
            account.warn(f"The values are read as {unit.name}, as you chose, though the file says {stated.name}.")
    elif stated:
        unit, strange = stated, _strange_unit(pick)
        if reason in _FAR and strange[:1].islower() and not is_description(strange):
            doubt = f"“{strange}” is not a known unit of {kind}, so the values are read as {unit.name}, {reason}."
    elif known := _by_convention(pick, values[~np.isnan(values)], kind):
        unit, reason = known
    else:
        unit, reason = unit_named(options.default_unit or _USUAL[kind], kind), UNSTATED
        doubt = f"The file does not state its unit, so the values are read as {unit.name}."
        if strange := _strange_unit(pick):
            doubt = f"“{strange}” is not a known unit of {kind}, so the values are read as {unit.name}."
    choices = {name: name for name in (*CHOICES[kind], unit.name)}
    account.decide(Decision("unit", "Unit", unit.name, reason, choices, doubt))
    return unit


def _strange_unit(pick: Pick) -> str:
    """What stands where a unit would: in the header's brackets, or in a column of units."""
    header = pick.series.variable or pick.table.block.name(pick.series.columns[0])
    return next(filter(None, [*in_brackets(f"{header} {pick.series.detail}"), *sorted(_unit_cells(pick))]), "")[:40]


def _stated(pick: Pick, kind: Kind) -> tuple[Unit | None, str]:
    table, series = pick.table, pick.series
    block = table.block
    corner = [block.name(column) for column in range(series.columns[0])] if series.axis else []
    about_others = [note for note in table.notes if kind_of(note, 4) not in (kind, None) or note in OTHER_QUANTITIES]
    general = [note for note in table.notes if note not in about_others]
    written = units_written(set(block.cells(series.columns[0]))) if _has_words(pick) else set()
    places = (
        ("from the cells", [*written, series.name] if written else ()),
        ("from the header", [series.name]),
        ("from the unit row", [series.detail, *(block.detail(column) for column in series.columns[:3])]),
        ("from the unit column", _unit_cells(pick)),
        ("from the legend", pick.legend),
        ("from the notes", [note for note in table.notes if kind_of(note, 4) == kind]),
        ("from the notes", [note for note in general if note in UNIT]),
        ("from the notes", general + [name for name in corner if name.lower() != "mm"]),
        ("from the sheet's name", [table.sheet.name]),
    )
    for reason, texts in places:
        units = {unit for text in texts if (unit := unit_in(text)) and fits(unit, kind)}
        # A lone "(m)" in a note is an altitude.
        units = {unit for unit in units if unit.name != "m" or reason != "from the notes"}
        if len({(unit.base, unit.factor) for unit in units}) == 1:
            return max(units, key=lambda unit: unit.per), reason
        if units and reason in ("from the unit column", "from the cells"):
            names = " and ".join(sorted(unit.name for unit in units))
            raise InputError(
                f"The rows of {table.sheet.place} mix {names}. Put each unit's rows in a file of their own."
            )
    return None, ""


def _has_words(pick: Pick) -> bool:
    return any(cell[-1:].isalpha() for cell in pick.table.block.sampled(pick.series.columns[0]))


def _unit_cells(pick: Pick) -> list[str]:
    table = pick.table
    if table.unit_column is None:
        return []
    cells = table.block.cells(table.unit_column)
    variables = table.block.cells(table.variable_column) if table.variable_column is not None else [None] * len(cells)
    stations = pick.stations if pick.station else [None] * len(cells)
    rows = zip(cells, variables, stations, strict=True)
    return list(
        {cell for cell, variable, station in rows if (variable, station) == (pick.series.variable, pick.station)}
    )


def _by_convention(pick: Pick, values: FloatArray, kind: Kind) -> tuple[Unit, str] | None:
    """Archives whose headers give them away. Values that look unlike the usual unit raise the question."""
    table, name = pick.table, pick.series.name
    names, is_whole = table.block.header.names, bool(np.all(values == np.rint(values)))
    if f"Q_{name}" in names and name in ("RR", "TG", "TX", "TN") and is_whole:
        return unit_named("0.1mm" if kind == "rain" else "0.1C", kind), "as in all ECA&D files"
    if "NivelConsistencia" in names and kind in ("rain", "flow"):
        return unit_named(_USUAL[kind], kind), "as in all HidroWeb files"
    if "site_no" in names and "00060" in name and kind == "flow":
        return unit_named("cfs", kind), "as in all USGS files"
    is_noaa = any(_GHCN_STATION.fullmatch(cell) for cell in table.sheet.rows[table.block.rows[0]][:4])
    if not len(values) or kind not in ("rain", "temperature"):
        return None
    in_hundredths = np.allclose(values, values.round(2)) and not np.allclose(values, values.round(1))
    if kind == "temperature":
        hint = "The values are too high for °C." if np.median(values) > 40 else ""
    elif len(values) > 300 and 0 < values.max() < 0.2:
        hint = "The values are too small for millimetres."
    elif in_hundredths and (
        is_noaa
        or (
            len(values) > 300 and values.max() < 8 and "time" not in table.time_columns and "seconds" not in table.times
        )
    ):
        hint = "The values look like inches."
    else:
        hint = "The values look like tenths of a millimetre." if is_noaa and is_whole and values.max() > 0 else ""
    if hint:
        raise Question(
            f"The file does not state the unit of “{name}”. {hint} Which is it?",
            "unit",
            {unit: unit for unit in CHOICES[kind]},
        )
    return None

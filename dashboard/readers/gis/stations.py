"""A table of climate stations: position, annual rain, and evaporation or temperature."""

import json
import re
from dataclasses import dataclass
from typing import Self

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray, floats
from dashboard.readers.gis.coordinates import missing_projection, parse_degrees, to_degrees
from dashboard.readers.gis.quantities import QUANTITIES
from dashboard.readers.source import Source
from dashboard.readers.table import Column, Table, read_table

FEWEST = 3
MOST = 2000
TEMPLATE = "name,latitude,longitude,elevation_m,rain_mm,pet_mm,temperature_c\n"

_COLUMNS = (
    Column("name", ("station", "station name", "site", "gauge", "id"), required=False, text=True),
    Column("latitude", ("lat", "latitude deg", "lat dd"), required=False, text=True),
    Column("longitude", ("lon", "long", "lng", "longitude deg", "lon dd"), required=False, text=True),
    Column("x", ("easting", "east", "utm x"), required=False),
    Column("y", ("northing", "north", "utm y"), required=False),
    *(Column(key, quantity.aliases, required=key == "rain_mm") for key, quantity in QUANTITIES.items()),
)


@dataclass(frozen=True, eq=False)
class Stations:
    """`values` has every key of `QUANTITIES`, with NaN where a station lacks it."""

    names: list[str]
    latitudes: FloatArray
    longitudes: FloatArray
    values: dict[str, FloatArray]
    account: tuple[str, ...] = ()

    def to_bytes(self) -> bytes:
        return json.dumps(vars(self), default=np.ndarray.tolist).encode()

    @classmethod
    def from_bytes(cls, content: bytes) -> Self:
        try:
            stored = json.loads(content)
            y, x, *values = floats([stored["latitudes"], stored["longitudes"], *map(stored["values"].get, QUANTITIES)])
            names = [str(name) for name, _ in zip(stored["names"], x, strict=True)]
            if not FEWEST <= len(names) <= MOST:
                raise ValueError
            return cls(names, y, x, dict(zip(QUANTITIES, values, strict=True)), tuple(stored["account"]))
        except (ValueError, KeyError, TypeError, AttributeError):
            raise InputError("The study's station table is damaged. Remove it and load it again.") from None


def _checked(table: Table, key: str, name: str) -> FloatArray:
    if key not in table:
        return np.full(len(table), np.nan)
    values, quantity = table.numbers[key], QUANTITIES[key]
    wrong = np.flatnonzero((values < quantity.low) | (values > quantity.high))
    if wrong.size:
        raise InputError(
            f"{name}, line {table.lines[wrong[0]]}: {quantity.label.lower()} of {values[wrong[0]]:g} is outside "
            f"{quantity.low:g} to {quantity.high:g} {quantity.unit}. Correct it, or leave the cell empty."
        )
    return values


def _degrees(table: Table, key: str) -> FloatArray:
    """A header such as "Lat (°S)" makes its degrees negative."""
    degrees = floats([parse_degrees(text) for text in table.texts[key]])
    is_negative = re.search(r"(?i)[(\[](?:°|deg\w*)? ?(?:s|south|w|west)[)\]]", table.headers[key])
    return -np.abs(degrees) if is_negative else degrees


def _positions(table: Table, name: str, projection: str) -> tuple[FloatArray, FloatArray]:
    if "latitude" in table and "longitude" in table:
        x, y = (_degrees(table, key) for key in ("longitude", "latitude"))
    elif "x" in table and "y" in table:
        x, y = table.numbers["x"], table.numbers["y"]
    else:
        raise InputError(f"{name} gives no positions. Add columns named latitude and longitude, or x and y.")
    if not projection and (np.abs([x, y]) > 360).all(axis=0).any():
        raise missing_projection(name)
    return x, y


def read_stations(source: Source, projection: str = "", *, swap: bool = False) -> Stations:
    """`projection` is the EPSG code of positions that are not in degrees."""
    table = read_table(source, _COLUMNS, is_yearly=True)
    account, lines = list(table.warnings), np.array(table.lines)
    x, y = _positions(table, source.name, projection)[:: -1 if swap else 1]
    values = {key: _checked(table, key, source.name) for key in QUANTITIES}
    placed = np.isfinite(x) & np.isfinite(y)
    if not placed.all():
        account.append(f"Left out for want of a readable position: line {', '.join(map(str, lines[~placed][:20]))}.")
    with_rain = np.unique(np.column_stack([x, y])[placed & np.isfinite(values["rain_mm"])], axis=0)
    if len(with_rain) < FEWEST:
        raise InputError(
            f"Too few stations: {source.name} has {len(with_rain)} with rain and a position of their own, and a map "
            f"needs at least {FEWEST}. Add stations, or type one station's rain and evaporation into the calculator."
        )
    if placed.sum() > MOST:
        raise InputError(f"{source.name} has more than the limit of {MOST:,} stations. Keep those near your area.")
    if placed.sum() > 2 * len(np.unique(np.column_stack([x, y])[placed], axis=0)):
        raise InputError(f"{source.name} repeats its stations. Give each one row, with its long-term annual means.")
    x, y = x[placed], y[placed]
    x, y = to_degrees(x, y, projection if np.abs([x, y]).max() > 360 else "", source.name)
    given = table.texts.get("name", [""] * len(table))
    names = [name or f"Line {line}" for name, line, kept in zip(given, lines, placed, strict=True) if kept]
    return Stations(names, y, x, {key: column[placed] for key, column in values.items()}, tuple(account))

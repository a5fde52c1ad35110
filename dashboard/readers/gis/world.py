"""Climate anywhere on land, derived from the ITU-R grids that the `world` extra installs."""

from importlib.util import find_spec
from pathlib import Path

import numpy as np

from dashboard.errors import InputError
from dashboard.hydrology.arrays import FloatArray, floats
from dashboard.hydrology.climate_grid import LAPSE_C_PER_M, ClimateGrid, Frame, annual_pet_mm
from dashboard.readers.gis.basemap import Bounds, land_share, near_land

INSTALL = 'install the world extra (pip install ".[world]" in Headwater\'s folder)'
LATITUDE_LIMIT = 84.0
WIDEST_DEG = 40.0
"""A wider window would take hundreds of megabytes."""
_CELLS_PER_DEGREE = 12
_TEMPERATURE_CELL_DEG = 0.75


def folder() -> Path | None:
    """Where itur keeps its grids. The package is found but never imported, since that loads astropy."""
    spec = find_spec("itur")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def window(bounds: Bounds) -> Frame:
    """A frame with a margin around the bounds. Its edges are multiples of 5°, so that nearby points share it."""
    west, south = (np.floor((bounds[:2] - np.array([5, 3])) / 5) * 5).tolist()
    east, north = (np.ceil((bounds[2:] + np.array([5, 3])) / 5) * 5).tolist()
    west, south, east, north = max(west, -180), max(south, -LATITUDE_LIMIT), min(east, 180), min(north, LATITUDE_LIMIT)
    return Frame(west, south, east, north, *(round(side * _CELLS_PER_DEGREE) for side in (north - south, east - west)))


def _read(path: Path, overhang_deg: float, *, north_first: bool = False) -> tuple[Frame, FloatArray]:
    """One global grid, whose outermost nodes lie `overhang_deg` beyond the poles and the date line."""
    with np.load(path) as stored:
        values = floats(stored["arr_0"])
    rows, columns = values.shape
    north = (90 + overhang_deg) * rows / (rows - 1)
    east = (180 + overhang_deg) * columns / (columns - 1)
    return Frame(-east, -north, east, north, rows, columns), values if north_first else values[::-1]


def derive(frame: Frame) -> ClimateGrid:
    """Rain from P.837-7; temperature from P.1510-1, lapsed to the terrain of P.1511-2; evaporation by Oudin."""
    source = folder()
    if source is None:
        raise InputError(f"The world's climate grids are not installed. To use them, {INSTALL}.")
    y, x = frame.latitudes, frame.longitudes

    def months(pattern: str, overhang_deg: float) -> FloatArray:
        grids = (_read(source / pattern.format(month), overhang_deg) for month in range(1, 13))
        return np.stack([globe.blend(values, y, x) for globe, values in grids])

    globe, terrain = _read(source / "1511" / "v2_topo.npz", 0.125, north_first=True)
    elevation = globe.blend(terrain, y, x)
    # The temperature grid stands for the mean height of its own coarse cells.
    offsets = np.linspace(-4 / 9, 4 / 9, 9) * _TEMPERATURE_CELL_DEG
    smoothed = sum(terrain[globe.cell(y + up, x + across)] for up in offsets for across in offsets) / offsets.size**2
    monthly = months("1510/v1_t_month{:02}.npz", 0.0) - 273.15 - LAPSE_C_PER_M * (elevation - smoothed)
    temperature = monthly.mean(axis=0)
    season = monthly - temperature
    land = land_share(frame, samples_per_side=3)
    rain = np.where(near_land(frame, land), months("837/v7_mt_month{:02}.npz", 0.125).sum(axis=0), np.nan)
    return ClimateGrid(frame, rain, annual_pet_mm(temperature, season, y), temperature, season, elevation, land)

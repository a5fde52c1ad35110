import sys

import numpy as np
import pytest
from pyproj import Transformer

from dashboard.errors import InputError
from dashboard.readers.gis.raster import Raster, read_raster
from dashboard.readers.gis.stations import Stations, read_stations
from dashboard.readers.source import Source

HEADER = "ncols 3\nnrows 2\nxllcorner 46\nyllcorner 41\ncellsize 0.5\nNODATA_value -9999\n"
BODY = "100 200 300\n400 -9999 600\n"
UTM = "ncols 3\nnrows 2\nxllcorner 500000\nyllcorner 4500000\ncellsize 10000\n" + BODY
ROWS = "A,41.0,46.0,500\nB,41.2,46.4,600\nC,41.5,46.1,700\n"


def asc(text):
    return [Source("rain.asc", text.encode())]


def tiff(bands, transform=(0.5, 0, 46, 0, -0.5, 42), crs=4326):
    rasterio = pytest.importorskip("rasterio")
    count, height, width = bands.shape
    with rasterio.MemoryFile() as file:
        options = {"crs": crs, "transform": rasterio.Affine(*transform), "dtype": "float32", "nodata": -1}
        with file.open(driver="GTiff", count=count, height=height, width=width, **options) as opened:
            opened.write(bands)
        return [Source("rain.tif", file.read())]


def at(raster, latitude, longitude):
    return raster.frame.pick(raster.values, latitude, longitude)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + BODY,
        (HEADER.replace(".", ",") + BODY).upper().replace("\n", "\r\n"),
        HEADER.replace("corner 46", "center 46.25").replace("corner 41", "center 41.25") + BODY,
    ],
)
def test_an_ascii_grid_keeps_its_cells_and_its_gaps(text):
    raster = Raster.from_bytes(read_raster(asc(text), "rain_mm").to_bytes())
    assert raster.frame.bounds == (46, 41, 47.5, 42)
    np.testing.assert_array_equal(raster.values, [[100, 200, 300], [400, np.nan, 600]])


def test_a_projected_grid_lands_where_it_belongs():
    x, y = Transformer.from_crs(32638, 4326, always_xy=True).transform([505e3, 525e3], [4515e3, 4505e3])
    assert at(read_raster(asc(UTM), "rain_mm", "EPSG:32638"), y, x).tolist() == [100, 600]


def test_longitudes_from_0_to_360_are_understood():
    assert at(read_raster(asc(HEADER.replace("46", "280") + BODY), "rain_mm"), 41.9, -79.9) == 100


def test_monthly_bands_are_summed_for_rain_and_averaged_for_temperature():
    bands = np.arange(1.0, 13)[:, None, None] * np.ones((12, 2, 2))
    bands[3, 0, 0] = -1
    np.testing.assert_array_equal(read_raster(tiff(bands), "rain_mm").values, [[np.nan, 78], [78, 78]])
    assert at(read_raster(tiff(bands), "temperature_c"), 41.2, 46.2) == 6.5


def test_a_grid_stored_from_the_south_is_turned_over():
    raster = read_raster(tiff(np.array([[[100.0], [900.0]]]), (0.5, 0, 46, 0, 0.5, 41)), "rain_mm")
    assert at(raster, [41.1, 41.9], 46.2).tolist() == [100, 900]


def test_a_large_grid_is_averaged_in_blocks():
    raster = read_raster(tiff(np.tile([400.0, 600.0], (1, 2, 600)), (0.001, 0, 46, 0, -0.001, 42)), "rain_mm")
    assert raster.values.tolist() == [[500] * 600]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (UTM, "projection is missing"),
        (HEADER + "1 2 3", "2 × 3 numbers"),
        (HEADER + BODY.replace("200", "x"), "2 × 3 numbers"),
        (HEADER + BODY.replace("200", "-99"), "no-data"),
        (HEADER + BODY.replace("200", "32767"), "Check its unit"),
        (HEADER.replace("ncols 3", "ncols 30000000"), "limit of 25,000,000"),
        ("date,rain\n", "neither"),
    ],
)
def test_a_bad_grid_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        read_raster(asc(text), "rain_mm")


def test_geotiff_without_the_extra_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio.io", None)
    with pytest.raises(InputError, match=r'pip install "\.\[gis\]"'):
        read_raster([Source("rain.tif", b"II*\0rest")], "rain_mm")


def test_part_of_a_year_is_never_taken_for_a_year():
    sources = tiff(np.full((243, 2, 2), 2.0))
    with pytest.raises(InputError, match="243 bands"):
        read_raster(sources, "rain_mm")
    raster = read_raster(sources, "rain_mm", step="day")
    assert raster.values == pytest.approx(730.5)
    assert "biased by the season" in raster.warnings[0]


def test_chirps_days_agree_with_rasterios_own_sample(samples):
    path = samples / "gis" / "CHIRPS5km.tif"
    with pytest.importorskip("rasterio").open(path) as file:
        days = next(file.sample([(-70.72, -33.02)]))
    raster = read_raster([Source.from_path(path)], "rain_mm", step="day")
    assert at(raster, -33.02, -70.72) == pytest.approx(days.mean() * 365.25, rel=1e-5)


def stations(text, *options, **named):
    return Stations.from_bytes(read_stations(Source("stations.csv", text.encode()), *options, **named).to_bytes())


def test_stations_are_read_with_their_units_and_gaps():
    read = stations("Station,Lat,Lon,rain_in,temp_f\nA,41°30′N,46,10,50\nB,41,47,20,\nC,40,47,30,68\nD,,47,5,5\n")
    assert (read.names, read.latitudes.tolist()) == (["A", "B", "C"], [41.5, 41, 40])
    assert read.values["rain_mm"] == pytest.approx([254, 508, 762])
    assert read.values["temperature_c"] == pytest.approx([10, np.nan, 20], nan_ok=True)
    assert "line 5" in read.account[-1]


@pytest.mark.parametrize("latitude", ["4.119E+01", "４１．１９"])
def test_a_latitude_is_read_as_spreadsheets_and_keyboards_write_it(latitude):
    assert stations(f"name,lat,lon,rain\n{ROWS}D,{latitude},47,500\n").latitudes[-1] == 41.19


def test_projected_stations_need_their_code():
    text = "x,y,rain\n500000,4500000,500\n510000,4500000,600\n500000,4510000,700\n"
    assert stations(text, "32638").longitudes[0] == pytest.approx(45)
    with pytest.raises(InputError, match="EPSG"):
        stations(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,lat,lon,rain\nA,41,46,500\nB,41,46,600\nC,42,46,700\n", "Too few stations.*has 2.*Add stations"),
        ("name,lat,lon,rain\n" + ROWS.replace("600", "-600"), "line 3"),
        ("name,lat,lon,rain\n" + ROWS * 3, "one row"),
        ("name,a,b,rain\n" + ROWS, "no positions"),
        ("name,lon,lat,rain\n" + ROWS.replace("46.", "106."), "swapped"),
    ],
)
def test_a_bad_station_table_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        stations(text)


def test_station_rain_in_mm_a_month_becomes_annual():
    stations = read_stations(Source("stations.csv", f"name,lat,lon,Rain (mm/month)\n{ROWS}".encode()))
    assert stations.values["rain_mm"].tolist() == [6000, 7200, 8400]


def test_a_header_may_say_south_and_west():
    read = stations(f"name,Lat (°S),Lon (W),rain\n{ROWS}")
    assert (read.latitudes[0], read.longitudes[0]) == (-41, -46)

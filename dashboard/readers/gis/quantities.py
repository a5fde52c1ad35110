"""The climate quantities that a station table or a grid can hold."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """`low` and `high` bound what is possible on Earth. A `total` adds up over the months of a year."""

    label: str
    unit: str
    low: float
    high: float
    total: bool
    aliases: tuple[str, ...]


QUANTITIES = {
    "rain_mm": Quantity(
        "Rain", "mm a year", 0, 15_000, True,
        ("rain", "rainfall", "annual rain", "annual rainfall", "precipitation", "annual precipitation", "precip",
         "prcp", "P"),
    ),
    "pet_mm": Quantity(
        "Potential evaporation", "mm a year", 1, 5000, True,
        ("pet", "evaporation", "potential evaporation", "evapotranspiration", "potential evapotranspiration", "evap",
         "ET0", "ETo", "ETP", "E"),
    ),
    "temperature_c": Quantity(
        "Temperature", "°C", -60, 40, False,
        ("temperature", "mean temperature", "temp", "tmean", "tavg", "T")
    ),
    "elevation_m": Quantity(
        "Elevation", "m", -500, 9000, False,
        ("elevation", "elev", "altitude", "alt", "height", "Z")
    ),
}  # fmt: skip

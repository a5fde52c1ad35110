"""The flags that describe a catchment, for the commands that work from rain.

Decorate a command with `@with_catchment`, and its parameter `catchment` gets their values by the paths of settings.
"""

from typing import Any

from dashboard.cli.flag_groups import flag_group
from dashboard.study.settings.inflow import MoistureRule

_FLAGS: dict[str, tuple[Any, str, str]] = {
    "area": (float, "Catchment area in km².", "catchment.area_km2"),
    "cn": (float, "Curve number for normal moisture.", "catchment.curve_number"),
    "moisture": (MoistureRule, "Rule for the ground's moisture (normal).", "inflow.moisture"),
    "year_start": (int, "First month of the water year (10).", "inflow.year_start"),
    "pet": (float, "Potential evaporation in mm a year.", "catchment.pet_mm"),
    "temperature": (float, "Mean annual temperature in °C.", "catchment.temperature_c"),
    "latitude": (float, "Latitude in degrees, north positive.", "catchment.latitude_deg"),
}


def _settings(**given: Any) -> dict[str, Any]:
    by_path = {path: given[name] for name, (_, _, path) in _FLAGS.items()}
    return by_path | {"catchment.curve_number_from": None if given["cn"] is None else "typed"}


with_catchment = flag_group("catchment", {name: entry[:2] for name, entry in _FLAGS.items()}, _settings, first=True)

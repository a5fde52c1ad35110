"""Settings of the storm analysis."""

from typing import Any, Literal

from dashboard.study.settings.fields import MONTHS, Group, Months, setting

SERIES_FILE = "storms"
"""The key of the rain and flow series among the study's files."""


def _optional(label: str, unit: str) -> Any:
    return setting(None, label, unit, ge=0, le=1e6)


class StormRow(Group):
    name: str = setting("", "Storm", max_length=60)
    rain_mm: float = setting(..., "Rain", "mm", ge=0, le=10_000)
    runoff_mm: float = setting(..., "Direct runoff", "mm", ge=0, le=10_000)
    initial_abstraction_mm: float | None = _optional("Initial abstraction", "mm")
    duration_h: float | None = _optional("Duration", "h")
    peak_m3s: float | None = _optional("Peak", "m³/s")
    time_to_peak_h: float | None = _optional("Time to peak", "h")
    peak_scs1_m3s: float | None = _optional("SCS(1) peak", "m³/s")
    peak_scs2_m3s: float | None = _optional("SCS(2) peak", "m³/s")
    time_to_peak_scs1_h: float | None = _optional("SCS(1) time to peak", "h")
    time_to_peak_scs2_h: float | None = _optional("SCS(2) time to peak", "h")


class MovedEnds(Group):
    storm: str = setting(..., "Storm", max_length=60)
    start_h: float | None = setting(None, "Runoff starts", "h", ge=0, le=10_000)
    end_h: float | None = setting(None, "Runoff ends", "h", gt=0, le=10_000)


class SeriesFile(Group):
    rain_column: str = setting("", "Rain column", help="Leave empty to have it found.", max_length=120)
    flow_column: str = setting("", "Flow column", help="Leave empty to have it found.", max_length=120)
    rain_unit: Literal["mm", "0.1mm", "in", "mm/hour"] | None = setting(
        None, "Rain unit", choices={"mm": "mm a step", "0.1mm": "0.1 mm a step", "in": "inches", "mm/hour": "mm/h"}
    )
    flow_unit: Literal["m3/s", "l/s", "cfs", "mm"] | None = setting(
        None, "Flow unit", choices={"m3/s": "m³/s", "l/s": "l/s", "cfs": "cfs", "mm": "mm a step"}
    )
    date_order: Literal["dmy", "mdy"] | None = setting(
        None, "Date order", choices={"dmy": "Day first", "mdy": "Month first"}
    )


class Storms(Group):
    source: Literal["series", "table"] = setting(
        "series", "Storms from", choices={"series": "A rain and flow series", "table": "A table of storms"}
    )
    table: tuple[StormRow, ...] = setting((), "Table of storms", max_length=5000)
    origin: Literal["measured", "published", "synthetic"] = setting(
        "measured",
        "The storms are",
        choices={"measured": "Measured here", "published": "From a publication", "synthetic": "Synthetic"},
    )
    file: SeriesFile = setting(SeriesFile(), "Reading the series")
    dry_spell_h: float = setting(6.0, "Dry spell that ends a storm", "h", gt=0, le=240)
    trace_mm_h: float = setting(0.0, "Drizzle that counts as dry", "mm/h", ge=0, le=5)
    by_rain: bool = setting(True, "Leave out small storms")
    least_rain_mm: float = setting(10.0, "Least rain", "mm", ge=0, le=1000)
    by_peak: bool = setting(False, "Leave out low peaks")
    least_peak_m3s: float = setting(0.2, "Least peak", "m³/s", "Above base flow.", ge=0, le=1e6)
    by_season: bool = setting(False, "Keep one season", help="To leave out summer storms, or snowmelt.")
    months: Months = setting((10, 11, 12, 1, 2, 3, 4, 5), "Months kept", choices=MONTHS)
    by_wetness: bool = setting(False, "Keep storms on wet ground")
    least_previous_mm: float = setting(12.0, "Least rain in the five days before", "mm", ge=0, le=1000)
    by_continuity: bool = setting(False, "Keep continuous storms")
    longest_break_h: float = setting(2.0, "Longest break in the rain", "h", ge=0, le=240)
    by_uniformity: bool = setting(False, "Keep uniform storms", help="For a study with several rain gauges.")
    most_spread_pct: float = setting(30.0, "Most that a gauge may differ from the mean", "%", ge=0, le=1000)
    recession_h: float | None = setting(
        None, "Longest recession", "h", "After the rain. Leave empty to suit the area.", gt=0, le=720
    )
    left_out: tuple[str, ...] = setting((), "Storms ticked off", max_length=5000)
    moved: tuple[MovedEnds, ...] = setting((), "Moved ends of base flow", max_length=1000)
    shown: str = setting("", "Storm in the report", max_length=60)
    check_from: str = setting(
        "", "Hold back storms from", help="A date, such as 1988-01-01. Later storms test the fit.", max_length=30
    )
    other_name: str = setting("Second catchment", "Name of the second catchment", min_length=1, max_length=60)
    other_table: tuple[StormRow, ...] = setting((), "Storms of the second catchment", max_length=5000)

"""The design flood, and the storm and unit hydrograph behind it."""

from dataclasses import replace

import numpy as np

from dashboard.analysis.floods import DesignFlood, design_flood
from dashboard.analysis.floods.basin import concentration_times_h
from dashboard.analysis.floods.design import INPUTS
from dashboard.analysis.floods.inputs import invented_note
from dashboard.analysis.floods.rain import rain_limits, storm_duration_h
from dashboard.hydrology.curve_number import MOISTURES
from dashboard.sections import palette
from dashboard.sections.charts import Axis, Chart, Series
from dashboard.sections.floods import methods
from dashboard.sections.floods.drawing import GROUND_RANGE, STORM_HOURS, hanging_axes, hanging_rain, years
from dashboard.sections.model import Column, KeyFigure, Section, Table
from dashboard.sections.text import number
from dashboard.study.case import Case
from dashboard.study.settings.floods import CONCENTRATION_METHODS, PATTERNS, UNIT_HYDROGRAPHS


def _hydrograph_chart(flood: DesignFlood, dry: DesignFlood, wet: DesignFlood) -> Chart:
    times, step = flood.times_h, flood.basin.step_h
    rain = hanging_rain("Rain", flood.rain_mm, step)
    flow_axis, rain_axis = hanging_axes(wet.peak_m3s, rain)
    series = [
        Series(GROUND_RANGE, "band", times, low=dry.flow_m3s, high=wet.flow_m3s),
        Series(f"Flow on {flood.moisture} ground", "line", times, flood.flow_m3s),
        rain,
        hanging_rain("Rain that runs off", flood.excess_mm, step, palette.OTHER_METHOD),
    ]
    title = f"The {years(flood.return_period)} flood"
    return Chart(title, STORM_HOURS, flow_axis, series, second_y=rain_axis, bars="overlay", wide=True, tall=True)


def _ordinates(flood: DesignFlood, dry: DesignFlood, wet: DesignFlood) -> Table:
    padding = (1, len(flood.flow_m3s) - len(flood.rain_mm) - 1)
    columns = [
        Column("Time", flood.times_h, "h", 2),
        Column("Rain", np.pad(flood.rain_mm, padding), "mm", 2),
        Column("Excess rain", np.pad(flood.excess_mm, padding), "mm", 2),
        Column("Flow", flood.flow_m3s, "m³/s", 2),
        Column("On dry ground", dry.flow_m3s, "m³/s", 2),
        Column("On wet ground", wet.flow_m3s, "m³/s", 2),
    ]
    return Table(
        "Design hydrograph", columns, "Rain is that of the step which ends at each time.", detail=True, folded=True
    )


def _peaks_by_concentration(case: Case) -> dict[str, float]:
    """Empty where the user's own table fixes the unit hydrograph."""
    response = case.settings.floods.response
    if response.method == "own" or (response.method == "time-area" and response.bands):
        return {}
    trials = {key: case.trying({"floods.river.concentration_from": key}) for key in concentration_times_h(case)}
    return {key: design_flood(trial).peak_m3s for key, trial in trials.items()}


def _figures(case: Case, flood: DesignFlood, dry: DesignFlood, wet: DesignFlood) -> list[KeyFigure]:
    origin, depth, spreads = flood.origin, float(flood.rain_mm.sum()), []
    hours = storm_duration_h(case.settings.floods.rain)
    rain = KeyFigure(f"Rain in {hours:g} hours", depth, "mm", 0, origin=origin, detail=flood.rain.source)
    if limits := rain_limits(case, flood.return_period):
        low, high, name = limits
        rain = replace(rain, low=low * depth, high=high * depth, range_name=name)
        spreads.append((f"Rain's {name}", flood.scaled(low).peak_m3s, flood.scaled(high).peak_m3s))
    if len(peaks := _peaks_by_concentration(case).values()) > 1:
        spreads.append(("By timing formula", min(peaks), max(peaks)))
    detail = "; ".join(f"{name}: {number(low)} to {number(high)}" for name, low, high in spreads)
    label, volumes = f"{years(flood.return_period)} flood peak", (dry.volume_mcm, wet.volume_mcm)
    return [
        KeyFigure(label, flood.peak_m3s, "m³/s", None, dry.peak_m3s, wet.peak_m3s, GROUND_RANGE, origin, detail),
        KeyFigure("Flood volume", flood.volume_mcm, "million m³", None, *volumes, GROUND_RANGE, origin),
        KeyFigure("Time of the peak", flood.time_to_peak_h, "h", 1, origin=origin, detail="from the storm's start"),
        rain,
    ]


def design_section(case: Case) -> Section:
    flood = design_flood(case)
    dry, wet, period = flood.on("dry"), flood.on("wet"), years(flood.return_period)
    peak, volume = number(flood.peak_m3s), number(flood.volume_mcm)
    headline = (
        f"The {period} flood peaks at about {peak} m³/s and brings {volume} million m³."
        if flood.excess_mm.any()
        else f"On {flood.moisture} ground, all {number(flood.rain_mm.sum())} mm of the {period} storm soak in."
    )
    parts = _figures(case, flood, dry, wet), [_hydrograph_chart(flood, dry, wet)], [_ordinates(flood, dry, wet)]
    return Section("floods.design", "Design flood", headline, *parts, flood.notes, [methods.HYDROGRAPH])


def _grounds(flood: DesignFlood) -> Table:
    floods = [flood.on(state) for state in MOISTURES]
    columns = [
        Column("Ground", [state.capitalize() for state in MOISTURES]),
        Column("Curve number", list(flood.basin.curve_numbers.values()), digits=1),
        Column("Initial abstraction", flood.basin.ratio * flood.basin.retentions_mm, "mm", 1),
        Column("Runoff", [float(each.excess_mm.sum()) for each in floods], "mm", 1),
        Column("Peak", [each.peak_m3s for each in floods], "m³/s"),
        Column("Volume", [each.volume_mcm for each in floods], "million m³"),
    ]
    return Table("Losses on dry, normal and wet ground", columns, f"The abstraction ratio is {flood.basin.ratio:g}.")


def _concentration(case: Case) -> list[Table]:
    if not (peaks := _peaks_by_concentration(case)):
        return []
    times = concentration_times_h(case)
    used = case.settings.floods.river.concentration_from
    columns = [
        Column("Method", [CONCENTRATION_METHODS[key] + " (in use)" * (key == used) for key in times]),
        Column("Time of concentration", list(times.values()), "h"),
        Column("Peak", list(peaks.values()), "m³/s"),
        Column("Made for", [methods.CONCENTRATION_RANGES[key] for key in times]),
    ]
    return [Table("Time of concentration by each method", columns)]


def storm_section(case: Case) -> Section:
    flood, settings = design_flood(case), case.settings.floods
    basin, unit = flood.basin, flood.basin.unit_hydrograph
    rain, runoff = (np.append(0, part.cumsum()) for part in (flood.rain_mm, flood.excess_mm))
    times, unit_times = np.arange(len(rain)) * basin.step_h, np.arange(len(unit)) * basin.step_h
    fallen = [
        Series("Rain", "line", times, rain, palette.RAIN),
        Series("Runoff", "area", times, runoff, palette.OTHER_METHOD),
    ]
    charts = [
        Chart(
            "Rain and runoff as they add up",
            STORM_HOURS,
            Axis("Depth (mm)"),
            fallen,
            caption=f"Storm pattern: {PATTERNS[settings.rain.pattern]}.",
        ),
        Chart(
            "Unit hydrograph",
            Axis("Time (h)"),
            Axis("Flow (m³/s per mm)"),
            [Series("Unit hydrograph", "area", unit_times, unit)],
            caption=f"{UNIT_HYDROGRAPHS[settings.response.method]}: 1 mm in {basin.step_h * 60:g} minutes.",
        ),
    ]
    ordinates = [Column("Time", unit_times, "h", 2), Column("Flow", unit, "m³/s per mm", 4)]
    tables = [
        _grounds(flood),
        *_concentration(case),
        Table("Unit hydrograph ordinates", ordinates, detail=True, folded=True),
    ]
    headline = f"Of {number(rain[-1], 0)} mm of rain, {number(runoff[-1], 0)} mm run off"
    headline += f", and the river answers a burst in {unit.argmax() * basin.step_h:.2g} hours."
    notes, used = invented_note(case, *INPUTS), [methods.DESIGN_RAIN, methods.CONCENTRATION]
    return Section("floods.storm", "From storm to flood", headline, [], charts, tables, notes, used)

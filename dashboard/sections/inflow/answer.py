"""The mean inflow and the annual series."""

from typing import Any

import numpy as np

from dashboard.analysis.catchment import curve_numbers
from dashboard.analysis.formulas import plausibility_notes
from dashboard.analysis.inflow import Assessment, assess
from dashboard.errors import MissingInput
from dashboard.hydrology.volumes import volume_mcm
from dashboard.hydrology.water_years import mean
from dashboard.sections import palette
from dashboard.sections.charts import Axis, Chart, Mark, Series
from dashboard.sections.inflow.methods import methods_of
from dashboard.sections.model import KeyFigure, Section
from dashboard.sections.text import digits_for, number
from dashboard.study.case import Case


def answer(case: Case) -> Section:
    result = assess(case)
    digits = digits_for(result.mean_inflow_mcm, 4)
    low, high = np.nanmin(result.inflow_mcm), np.nanmax(result.inflow_mcm)
    headline = f"On average {number(result.mean_inflow_mcm)} million m³ reaches the dam each year"
    if (count := len(result.years)) > 1:
        headline += f", from {number(low)} in the driest of {count} years to {number(high)} in the wettest"
    return Section(
        "inflow",
        "Inflow",
        f"{headline}.",
        figures=[*_amounts(result, digits), *_rain(case, result), *_curve_number(case, result)],
        charts=[_annual_chart(result)],
        notes=[*plausibility_notes(case), *result.notes],
        methods=methods_of(case, result),
    )


def _amounts(result: Assessment, digits: int) -> list[KeyFigure]:
    low, high = result.mean_range_mcm
    origin, baseflow = result.origin, float(result.baseflow_mm.sum())
    parts = (
        f"{number(result.mean_inflow_mm - baseflow, 1)} runoff + {number(baseflow, 1)} base flow" if baseflow else ""
    )
    return [
        KeyFigure(
            "Mean inflow",
            result.mean_inflow_mcm,
            "million m³ a year",
            digits,
            low,
            high,
            range_name="90% sampling range",
            origin=origin,
            detail=result.runoff.name,
        ),
        KeyFigure("As a depth", result.mean_inflow_mm, "mm", 1, origin=origin, detail=parts),
        KeyFigure(
            "As a steady flow",
            result.mean_flow_m3s,
            "m³/s",
            digits_for(result.mean_flow_m3s, 4),
            origin=origin,
            detail=f"{number(result.specific_flow_ls_km2)} l/s/km²",
        ),
    ]


def _rain(case: Case, result: Assessment) -> list[KeyFigure]:
    if not result.mean_rain_mm > 0:
        return []
    share = float(mean(result.inflow_mm[~np.isnan(result.rain_mm)])) / result.mean_rain_mm
    unchanged = (case.settings.climate.rain_factors == 1).all()
    origin = case.study.invented("rain") or (case.refs("rain")[0].origin if unchanged else "estimated")
    return [KeyFigure("Mean rain", result.mean_rain_mm, "mm", 1, origin=origin, detail=f"{share:.0%} of it flows in")]


def _normal_curve_number(case: Case) -> float | None:
    try:
        return curve_numbers(case).normal
    except MissingInput:
        return None


def _curve_number(case: Case, result: Assessment) -> list[KeyFigure]:
    if result.runoff.is_total or _normal_curve_number(case) is None:
        return []
    numbers = curve_numbers(case).by_moisture
    detail = f"{numbers['dry']:.1f} dry, {numbers['wet']:.1f} wet"
    return [KeyFigure("Curve number", numbers["normal"], digits=1, detail=detail)]


def _annual_chart(result: Assessment) -> Chart:
    labels, baseflow = result.grid.labels, volume_mcm(float(result.baseflow_mm.sum()), result.area_km2)
    runoff = volume_mcm(result.runoff_mm, result.area_km2)
    series = [Series("Inflow" if result.runoff.is_total else "Direct runoff", "bar", labels, runoff)]
    if baseflow:
        series.insert(0, Series("Base flow", "bar", labels, np.where(result.used, baseflow, np.nan), palette.BASEFLOW))
    if result.left_out:
        gaps = list(result.left_out)
        reasons = list(result.left_out.values())
        series.append(Series("Year left out", "points", gaps, [0.0] * len(gaps), palette.MUTED, labels=reasons))
    return Chart(
        "Inflow in each water year",
        Axis(f"Water year, from {result.grid.month_names[0]}"),
        Axis("Inflow (million m³)", from_zero=True),
        series,
        marks=[Mark("y", result.mean_inflow_mcm, "Mean")],
        bars="stack",
        caption="A year that is left out is unknown, not dry." if result.left_out else "",
        wide=True,
    )


def as_json(case: Case) -> dict[str, Any]:
    result = assess(case)
    columns = {
        "year": result.grid.years,
        "rain_mm": result.rain_mm,
        "runoff_mm": result.runoff_mm,
        "inflow_mm": result.inflow_mm,
        "inflow_mcm": result.inflow_mcm,
    }
    normal = _normal_curve_number(case)
    return {
        "method": result.method,
        "area_km2": result.area_km2,
        "curve_number": normal,
        "curve_numbers": None if normal is None else curve_numbers(case).by_moisture,
        "year_start": result.grid.year_start,
        "mean_rain_mm": result.mean_rain_mm,
        "baseflow_mm": result.baseflow_mm.sum(),
        "mean_inflow_mm": result.mean_inflow_mm,
        "mean_inflow_mcm": result.mean_inflow_mcm,
        "mean_inflow_range_mcm": result.mean_range_mcm,
        "mean_flow_m3s": result.mean_flow_m3s,
        "specific_flow_ls_km2": result.specific_flow_ls_km2,
        "years": [{name: values[row] for name, values in columns.items()} for row in np.flatnonzero(result.used)],
        "left_out": [
            {"year": year, "reason": reason}
            for year, reason in zip(result.grid.years[~result.used], result.left_out.values(), strict=True)
        ],
    }

"""`headwater storage`."""

from pathlib import Path
from typing import Annotated, Any

import numpy as np
import typer

from dashboard.analysis.storage.operation import operate
from dashboard.analysis.storage.plan import plan_of
from dashboard.analysis.storage.prospects import Prospects, prospects
from dashboard.analysis.storage.sizing import size
from dashboard.cli.common import JsonFlag, emit, listed, with_flags
from dashboard.cli.read_options import read_files, with_read_options
from dashboard.cli.study_flags import Chosen, with_study
from dashboard.errors import InputError
from dashboard.hydrology.reservoir.synthetic import FEWEST_YEARS
from dashboard.hydrology.water_years import month_of
from dashboard.readers.account import Reading, ReadOptions
from dashboard.readers.record import Record
from dashboard.sections import storage
from dashboard.sections.storage.prospects import prospects_section
from dashboard.study.case import Case


@with_read_options
@with_study
def command(
    chosen: Chosen,
    options: ReadOptions,
    files: Annotated[list[Path] | None, typer.Argument(help="Annual or monthly inflow in million m³, or flow.")] = None,
    demand: Annotated[float | None, typer.Option(help="Demand in million m³ a year.")] = None,
    capacity: Annotated[float | None, typer.Option(help="Capacity in million m³, with dead storage.")] = None,
    dead: Annotated[float | None, typer.Option(help="Dead storage in million m³ (0).")] = None,
    start: Annotated[float | None, typer.Option(help="Starting storage in % of the capacity (100).")] = None,
    pattern: Annotated[str | None, typer.Option(help="Twelve weights of demand, January to December.")] = None,
    environmental: Annotated[float | None, typer.Option(help="Environmental release in m³/s (0).")] = None,
    seepage: Annotated[float | None, typer.Option(help="Seepage in % of storage a month (0).")] = None,
    evaporation: Annotated[str | None, typer.Option(help="Net evaporation in mm a month: one value or twelve.")] = None,
    lake_area: Annotated[float | None, typer.Option(help="The lake's area when full, in km².")] = None,
    reliabilities: Annotated[str | None, typer.Option(help="Of the yield curves, in % of years (100,90,80).")] = None,
    fill_within: Annotated[int | None, typer.Option(help="Years in which it should fill (3).")] = None,
    sequences: Annotated[int | None, typer.Option(help="Synthetic sequences (5000); 0 runs none.")] = None,
    years: Annotated[int | None, typer.Option(help="Length of each sequence (50).")] = None,
    seed: Annotated[int | None, typer.Option(help="Seed of the sequences (1).")] = None,
    area: Annotated[float | None, typer.Option(help="Catchment area in km², for inflow in mm.")] = None,
    year_start: Annotated[int | None, typer.Option(help="First month of the year (the file's first).")] = None,
    as_json: JsonFlag = False,
) -> None:
    """The storage that a demand needs, and whether a reservoir fills and meets it."""
    chosen.or_else(files, "a file of inflow")
    case, warnings = chosen.open(), []
    if files:
        reading = _read(files, options)
        if reading.record.kind != "flow":
            raise InputError(f"Storage needs inflow, not {reading.record.kind}. Give a record of volumes or flows.")
        case, warnings = case.with_record(reading.record, files[0].name), reading.warnings
        year_start = _first_month(reading.record) if year_start is None else year_start
    flags = {
        "storage.demand_mcm": demand,
        "storage.demand_change_pct": None if demand is None else 0,
        "storage.capacity_mcm": capacity,
        "storage.dead_mcm": dead,
        "storage.start_pct": start,
        "storage.demand_pattern": listed(pattern),
        "storage.environmental_m3s": environmental,
        "storage.seepage_pct": seepage,
        "storage.evaporation_mm": listed(evaporation),
        "storage.full_area_km2": lake_area,
        "storage.lake_from": None if lake_area is None else "shape",
        "storage.curve_reliabilities_pct": listed(reliabilities),
        "storage.fill_within_years": fill_within,
        "storage.sequences": sequences or None,
        "storage.sequence_years": years,
        "catchment.area_km2": area,
        "inflow.year_start": year_start,
        "seed": seed,
    }
    case = with_flags(case, flags)
    if case.settings.storage.demand_mcm is None and case.settings.storage.capacity_mcm is None:
        raise InputError("There is no demand to meet. Give --demand in million m³ a year, or --capacity for its yield.")
    plan, sections = plan_of(case), storage.sections(case)
    payload = _sizing(case) | (_operation(case) if plan.is_complete else {})
    if plan.is_complete and sequences != 0:
        if len(plan.supply.years) < FEWEST_YEARS:
            warnings = [*warnings, f"The chance of filling needs at least {FEWEST_YEARS} years of inflow."]
        else:
            found = prospects(case)
            sections.insert(1, prospects_section(found))
            payload |= _prospects(found)
    emit(sections, payload, as_json, warnings)


def _read(files: list[Path], options: ReadOptions) -> Reading:
    """A bare list of numbers is taken as one volume a year."""
    try:
        return read_files(files, options, kind="flow", default_unit="mcm")
    except InputError as error:
        try:
            return read_files(files, options, kind="flow", default_unit="mcm", keep_unit=True)
        except InputError:
            raise error from None


def _first_month(record: Record) -> int:
    """Years that start with the record's first whole month leave the least of it out."""
    if record.step == "year" or not record.count:
        return record.year_start
    first = record.times[~np.isnan(record.values)][:1]
    return int(month_of(first - np.timedelta64(1, "D"))[0]) % 12 + 1


def _sizing(case: Case) -> dict[str, Any]:
    sizing, settings = size(case), case.settings.storage
    supply, has_demand = sizing.plan.supply, settings.demand_mcm is not None
    return {
        "step": supply.step_name,
        "years": supply.years,
        "mean_inflow_mcm": supply.mean_mcm,
        "demand_mcm": sizing.plan.demand_mcm if has_demand else None,
        "capacity_mcm": settings.capacity_mcm,
        "required_storage_mcm": sizing.sequent_peak_mcm if has_demand else None,
        "required_capacity_mcm": sizing.required_capacity_mcm if has_demand else None,
        "firm_yield_mcm": None if settings.capacity_mcm is None else sizing.firm_yield_mcm,
        "yield_curves": [
            {"reliability": percent / 100, "capacity_mcm": sizing.curves.capacities_mcm, "yield_mcm": yields}
            for percent, yields in sizing.curves.yields_mcm.items()
        ],
    }


def _operation(case: Case) -> dict[str, Any]:
    operation = operate(case)
    result, drought, name_of = operation.performance, operation.drought, operation.plan.supply.name_of
    return {
        "reliability": result.by_time,
        "reliability_by_year": result.by_year,
        "reliability_by_volume": result.by_volume,
        "resilience": result.resilience,
        "vulnerability": result.vulnerability,
        "critical_drought": drought
        and {"first": name_of(drought.first), "last": name_of(drought.lowest), "shortfall_mcm": drought.shortfall_mcm},
    }


def _prospects(found: Prospects) -> dict[str, Any]:
    by_year = found.reliabilities.by_year
    low, high = np.quantile(by_year, [0.05, 0.95])
    return {
        "chance_of_filling": [
            {"within_years": year, "supplying": supplying, "held_back": held_back}
            for year, (supplying, held_back) in enumerate(
                zip(found.chances(True), found.chances(False), strict=True), 1
            )
        ],
        "synthetic_reliability_by_year": {"mean": by_year.mean(), "low": low, "high": high},
    }

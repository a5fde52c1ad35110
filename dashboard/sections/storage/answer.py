"""The answer from the recorded years."""

import numpy as np

from dashboard.analysis.storage.operation import FILLING_YEARS, Operation, operate
from dashboard.analysis.storage.sizing import size
from dashboard.readers.account import counted
from dashboard.sections import palette
from dashboard.sections.charts import Axis, Chart, Mark, Series
from dashboard.sections.model import KeyFigure, Method, Section
from dashboard.sections.storage.sizing import required_figure
from dashboard.sections.storage.words import MCM, origin_of, share_pct, the_reservoir, while_filling
from dashboard.sections.text import number
from dashboard.study.case import Case

BALANCE = Method(
    "Water balance",
    "In each step the inflow is added, evaporation and seepage are taken at the step's mean storage, and the "
    "environmental release and then the demand are supplied for as long as there is water above dead storage. "
    "What exceeds the capacity spills. Supply is never rationed ahead of a drought.",
    ["S(t+1) = S(t) + inflow − evaporation − seepage − release − spill", "evaporation = net depth × lake area"],
    "The standard operating policy",
)
_FILLING = Method(
    "Filling on the record",
    "The reservoir starts empty, dead storage too, at the start of each recorded year in turn, and the record "
    "repeats. The range of the reliability is Clopper and Pearson's interval for the count of years met. It takes "
    "years as independent, although failures come in runs: the synthetic sequences give the fuller range.",
)


def answer_section(case: Case) -> Section:
    operation = operate(case)
    plan, result, origin = operation.plan, operation.performance, origin_of(operation.plan)
    count, (low, high) = len(plan.supply.years), operation.reliability_range
    return Section(
        "storage.answer",
        "Will the reservoir fill and meet its demand?",
        _headline(operation),
        figures=[
            KeyFigure(
                "Years with the demand met",
                share_pct(result.by_year),
                "%",
                0,
                100 * low,
                100 * high,
                origin=origin,
                detail=f"{operation.years_met} of {count} years on record",
            ),
            _filling_figure(operation),
            KeyFigure(
                "Water supplied",
                share_pct(result.by_volume, 1),
                "%",
                1,
                origin=origin,
                detail=f"Of {number(size(case).draft_mcm)} {MCM} asked for each year",
            ),
            required_figure(size(case)),
        ],
        charts=[_storage_chart(operation)],
        notes=operation.notes,
        methods=[BALANCE, _FILLING],
    )


def _median_wait(operation: Operation) -> float:
    return float(np.quantile(operation.years_to_fill, 0.5, method="inverted_cdf"))


def _headline(operation: Operation) -> str:
    plan, wait = operation.plan, _median_wait(operation)
    met = f"{operation.years_met} of {counted(len(plan.supply.years), 'year')}"
    if np.isfinite(wait):
        fills = f"typically fills from empty within {counted(int(np.ceil(wait)), 'year')}"
    else:
        fills = f"is unlikely to fill {while_filling(plan.settings.supply_while_filling)}"
    return f"{the_reservoir(plan)} meets its demand in {met} on record, and {fills}."


def _filling_figure(operation: Operation) -> KeyFigure:
    label, waits, wait = "Time to fill from empty", operation.years_to_fill, _median_wait(operation)
    how, origin = while_filling(operation.plan.settings.supply_while_filling), origin_of(operation.plan)
    if not np.isfinite(wait):
        return KeyFigure(label, f"Over {FILLING_YEARS}", "years", origin=origin, detail=how.capitalize())
    low, high = (float(waits.min()), float(waits.max())) if np.isfinite(waits).all() else (None, None)
    return KeyFigure(label, wait, "years", 1, low, high, "By starting year", origin, f"The median, {how}")


def _storage_chart(operation: Operation) -> Chart:
    plan, run = operation.plan, operation.run
    dates, storage = plan.supply.dated(run.storage)
    series = [Series("Storage", "line", dates, storage, markers=plan.supply.steps_per_year == 1)]
    if run.failed.any():
        failed = plan.supply.dated(run.failed.astype(float))[1] == 1
        series.append(Series("Demand not met", "points", dates[failed], storage[failed], palette.LIMIT))
    marks = [Mark("y", plan.capacity_mcm, "Capacity")]
    if plan.settings.dead_mcm:
        marks.append(Mark("y", plan.settings.dead_mcm, "Dead storage", floor=True))
    gaps = " Breaks in the line are years missing from the record." * plan.supply.has_gap(0, run.storage.size - 1)
    return Chart(
        "Storage over the recorded years",
        Axis("Year"),
        Axis(f"Storage ({MCM})", range=(0, 1.1 * plan.capacity_mcm or 1)),
        series,
        marks=marks,
        caption=f"At the end of each {plan.supply.step_name}, starting from {number(plan.start_mcm)} {MCM}.{gaps}",
        wide=True,
    )

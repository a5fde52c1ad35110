"""How dry or wet a year can be."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, no_update
from dash.development.base_component import Component

from dashboard.analysis.frequency import analyse
from dashboard.analysis.frequency.own import own_series
from dashboard.analysis.frequency.series import default_record
from dashboard.errors import InputError
from dashboard.readers.account import Question
from dashboard.readers.source import Source
from dashboard.sections import frequency
from dashboard.sections.frequency import ALL_FITS
from dashboard.sections.model import Section
from dashboard.study.case import Case
from dashboard.study.settings.frequency import RECOMMENDED
from dashboard.web import editing, signals
from dashboard.web.jobs.panel import job_panel
from dashboard.web.page import Fields, Page, Tab
from dashboard.web.uploads import upload
from dashboard.web.view import VIEW, View

_PASTED, _USE_PASTED = "frequency-pasted", "frequency-use-pasted"


def _take(view: View, sources: list[Source]) -> str:
    try:
        changes, warnings = own_series(sources[0])
    except Question as question:
        cure = "Keep only the years and one column of values, or load the file on the Data page and answer there."
        raise InputError(f"{question.text} {cure}") from None
    editing.change(view, changes)
    for warning in warnings:
        signals.notify(warning, "warning")
    return f"Read {sum(row['value'] is not None for row in changes['frequency.own_values'])} annual values."


_UPLOAD = upload("frequency", "Load an annual series", _take, "A table of years and values")


@callback(
    Output(_PASTED, "error"),
    Input(_USE_PASTED, "n_clicks"),
    State(_PASTED, "value"),
    State(VIEW, "data"),
    prevent_initial_call=True,
)
def use_pasted(clicks: int | None, text: str | None, view: dict[str, Any]) -> Any:
    if not clicks:
        return no_update
    if not (text or "").strip():
        return "Nothing is pasted yet. Copy the years and values from a spreadsheet, and paste them here."
    try:
        signals.notify(_take(View.of(view), [Source("The pasted text", str(text).encode(errors="replace"))]))
    except InputError as error:
        return str(error)
    return None


def _paths(*names: str) -> list[str | Component]:
    return [f"frequency.{name}" for name in names]


def _record_chooser(case: Case) -> Component:
    """Saved like any other field; only its choices are the study's own."""
    records = case.study.records
    choices = {ref.id: ref.name for ref in records}
    choices |= {role: f"All {role} records, combined" for role, n in Counter(r.role for r in records).items() if n > 1}
    key = case.settings.frequency.record or default_record(case)
    chosen = key if key in choices else next((ref.id for ref in records if key in (ref.role, ref.name)), None)
    data = [{"value": value, "label": label} for value, label in choices.items()]
    field = {"field": "frequency.record"}
    return dmc.Select(id=field, label="Record", data=data, value=chosen, allowDeselect=False)  # type: ignore[no-any-return]


def _series_fields(case: Case) -> Iterator[Fields]:
    settings, paths = case.settings.frequency, _paths("series")
    if settings.series == "own":
        paths += _paths("own_name", "own_unit")
    elif settings.series != "inflow" and case.study.records:
        paths += [_record_chooser(case), *_paths("days") * (settings.series != "totals")]
    yield Fields("Data", paths)
    paste = dmc.Textarea(
        id=_PASTED, label="Or paste it", placeholder="1991  45.0\n1992  43.2", autosize=True, minRows=2, maxRows=6
    )
    controls = [_UPLOAD, paste, dmc.Button("Use these values", id=_USE_PASTED, variant="default")]
    is_empty = not settings.own_values if settings.series == "own" else not case.study.records
    yield Fields("Bring your own series", controls, folded=not is_empty)


def _fit_fields(case: Case) -> Iterator[Fields]:
    chosen = case.settings.frequency.distribution
    yield Fields("Fit", _paths("distribution", "method"))
    if chosen == "log-pearson3":
        yield Fields("Regional skew", _paths("regional_skew", "regional_skew_error"))
    elif chosen == "gumbel":
        yield Fields("", _paths("finite_sample"))


def _expert_fields(case: Case) -> Iterator[Fields]:
    yield Fields("Ranges", [*_paths("confidence_pct", "resamples"), "seed"], folded=True)
    yield Fields("Chart", _paths("plotting_position", "paper", "log_axis", "gumbel_source"), folded=True)
    if case.settings.frequency.distribution == RECOMMENDED:
        paths = _paths("regional_skew", "regional_skew_error", "finite_sample")
        yield Fields("Log-Pearson III and Gumbel", paths, folded=True)


def _answer_inputs(case: Case, _view: View) -> Iterator[Fields]:
    yield from _series_fields(case)
    yield Fields("Return periods", _paths("dry_return_period", "wet_return_period", "return_periods"))
    yield from _fit_fields(case)
    yield from _expert_fields(case)


def _risk_inputs(case: Case, _view: View) -> Iterator[Fields]:
    yield Fields("Question", _paths("value", "life_years", "dry_return_period", "wet_return_period"))
    yield from _series_fields(case)
    yield from _fit_fields(case)


def _choice_inputs(case: Case, _view: View) -> Iterator[Fields]:
    yield from _fit_fields(case)
    yield Fields("Return periods", _paths("dry_return_period", "wet_return_period"))
    yield from _series_fields(case)
    yield from _expert_fields(case)


def _record_inputs(case: Case, _view: View) -> Iterator[Fields]:
    yield from _series_fields(case)
    is_own = case.settings.frequency.series == "own"
    years = _paths("own_year_start") if is_own else ["inflow.year_start", "inflow.missing_limit_pct"]
    yield Fields("Years", [*_paths("exclude_years"), *years])


def _own_values(case: Case, _view: View) -> Iterator[Fields]:
    if case.settings.frequency.series == "own":
        yield Fields("Edit the values", _paths("own_values"), folded=True)


def _answer(case: Case, _view: View) -> Iterator[Section]:
    return frequency.sections_of(analyse(case), frequency.answer, frequency.dependable)


def _risk(case: Case, _view: View) -> Iterator[Section]:
    return frequency.sections_of(analyse(case), frequency.risk)


def _choice(case: Case, _view: View) -> Iterator[Section]:
    return frequency.sections_of(analyse(case), frequency.choice)


def _all_fits(case: Case, view: View) -> Iterator[Section | Component]:
    result = analyse(case)
    yield from frequency.sections_of(result, frequency.quick_fit)
    if not result.obstacle:
        yield job_panel(ALL_FITS, view, case)


def _record(case: Case, _view: View) -> Iterator[Section]:
    return frequency.sections_of(analyse(case), frequency.record)


PAGE = Page(
    "/frequency",
    "Return periods",
    30,
    [
        Tab("years", "Dry and wet years", _answer, _answer_inputs),
        Tab("risk", "Rarity and risk", _risk, _risk_inputs),
        Tab("choice", "Choice of fit", _choice, _choice_inputs),
        Tab("all-fits", "Every fit", _all_fits, _choice_inputs),
        Tab("checks", "Series and checks", _record, _record_inputs, _own_values),
    ],
)

"""Editing the open scenario: its name, the usual changes, any other setting, and what they come to."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, dcc, html
from dash.development.base_component import Component

from dashboard.errors import InputError, MissingInput
from dashboard.sections.model import Section
from dashboard.sections.scenarios.comparison import effect_section
from dashboard.sections.scenarios.differences import title_of, value_text
from dashboard.study import scenarios
from dashboard.study.case import Case
from dashboard.study.settings import SPECS, STUDY_WIDE
from dashboard.web import editing, workspace
from dashboard.web.forms.fields import control
from dashboard.web.page import Fields
from dashboard.web.pages.scenarios.roster import task_button
from dashboard.web.view import VIEW, View
from dashboard.web.wording import worded_for

_NAME, _PICKER, _PICKED = "scenario-name", "scenario-picker", "scenario-picked"
_ABOUT = "A scenario is the baseline plus its changes, and follows every later edit of the baseline."
_SEASONS = [path for path in SPECS if path.startswith("climate.") and "_rain_change" in path]
_LAND = ["land_change.conversions"]
_EDITABLE = [
    path
    for path, spec in SPECS.items()
    if spec.shape not in ("group", "other") and path.split(".")[0] not in STUDY_WIDE
]


def _usual(case: Case) -> list[str]:
    catchment, inflow = case.settings.catchment, case.settings.inflow
    return [
        "climate.rain_change_pct",
        "climate.temperature_change_c",
        "storage.demand_change_pct",
        "storage.capacity_mcm",
        "inflow.method",
        *["formulas.chosen"] * (inflow.method == "formula"),
        "catchment.curve_number_from",
        *["catchment.curve_number"] * (catchment.curve_number_from == "typed"),
    ]


def form(case: Case, _view: View) -> Iterator[Fields]:
    if not case.scenario_id:
        return
    scenario, usual = case.study.scenario(case.scenario_id), _usual(case)
    name = dmc.TextInput(id=_NAME, label="Scenario name", value=scenario.name, debounce=True)
    buttons = [task_button("Duplicate", "duplicate", scenario.id, variant="default"), _deleting(scenario.id)]
    others = [path for path in _EDITABLE if path in scenario.changes and path not in (*usual, *_SEASONS, *_LAND)]
    yield Fields("", [html.Div([name, *buttons], className="buttons scenario-name"), *usual])
    for title, paths in (("Rain by season", _SEASONS), ("Land use", _LAND)):
        yield Fields(title, paths, folded=not scenario.changes.keys() & paths)
    picker = _picker({*usual, *_SEASONS, *_LAND, *others})
    yield Fields(
        "Any other setting",
        [*others, html.Div(picker, className="scenario-wide"), html.Div(id=_PICKED, className="fields scenario-wide")],
    )


def _deleting(scenario_id: str) -> Component:
    question = [
        html.P("Its changes will be lost."),
        task_button("Delete scenario", "delete", scenario_id, color="red.9"),
    ]
    parts = [dmc.PopoverTarget(dmc.Button("Delete", variant="default")), dmc.PopoverDropdown(question)]
    return dmc.Popover(parts, withArrow=True, shadow="md", trapFocus=True)  # type: ignore[no-any-return]


def _picker(shown: Collection[str]) -> Component:
    groups: dict[str, list[dict[str, str]]] = defaultdict(list)
    for path in _EDITABLE:
        if path not in shown:
            groups[SPECS[path.partition(".")[0]].label].append({"value": path, "label": title_of(path)})
    return dmc.MultiSelect(  # type: ignore[no-any-return]
        id=_PICKER,
        label="Find a setting",
        placeholder="Moisture, base flow, distribution, storm…",
        description="While a scenario is open, the inputs of every other page edit it too.",
        inputWrapperOrder=["label", "input", "description"],
        data=[{"group": name, "items": items} for name, items in groups.items()],
        searchable=True,
        nothingFoundMessage="No other setting has that name",
    )


def effects(case: Case, view: View) -> Iterator[Section | Component]:
    if not case.scenario_id:
        yield from _every_change(case, view)
        return
    if case.study.scenario(case.scenario_id).changes:
        yield _changes("Changes from the baseline", case, view)
    yield effect_section(case)


def _every_change(case: Case, view: View) -> Iterator[Component]:
    if not case.study.scenarios:
        raise MissingInput(f"The study has no scenarios. {_ABOUT} Add one to begin.")
    yield html.P(worded_for(view, f"{_ABOUT} Choose one to edit it."), className="help")
    for scenario in case.study.scenarios:
        link = dcc.Link(scenario.name, href=replace(view, scenario=scenario.id).href())
        yield _changes(link, case.in_scenario(scenario.id), view)


def _changes(title: str | Component, case: Case, view: View) -> Component:
    changes = case.study.scenario(case.scenario_id or "").changes
    rows = [_change(case, path, view) for path in SPECS if path in changes] or [html.Li("The same as the baseline.")]
    return html.Section([html.H2(title), html.Ul(rows, className="changes")], className="section")


def _change(case: Case, path: str, view: View) -> Component:
    title, now, before = title_of(path), value_text(case.settings, path), value_text(case.study.settings, path)
    label: dict[str, Any] = {"aria-label": f"Reset {title}"}
    reset = task_button("Reset", "reset", path, variant="subtle", size="compact-sm", **label)
    text = html.Span([f"{title}: ", html.Strong(now), f" (baseline: {before})"])
    return html.Li([text, reset] if view.scenario and not workspace.is_read_only(view) else text)


@callback(Output(_PICKED, "children"), Input(_PICKER, "value"), State(VIEW, "data"), prevent_initial_call=True)
def show_picked(paths: list[str] | None, view: dict[str, Any]) -> list[Component]:
    case = workspace.case_of(View.of(view))
    return [control(path, case) for path in paths or ()]


@callback(Output(_NAME, "error"), Input(_NAME, "value"), State(VIEW, "data"), prevent_initial_call=True)
def rename(name: str, data: dict[str, Any]) -> str | None:
    view = View.of(data)
    try:
        editing.commit(view, lambda study: scenarios.renamed(study, view.scenario or "", name))
    except InputError as error:
        return str(error)
    return None

"""The tab that checks the study against a river gauge, and calibrates on it."""

from collections.abc import Iterator

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.errors import MissingInput
from dashboard.sections import gauge
from dashboard.sections.model import Section
from dashboard.study.case import Case
from dashboard.web import workspace
from dashboard.web.jobs.panel import job_panel
from dashboard.web.page import Fields, Tab
from dashboard.web.pages.inflow.formulas_tab import CLIMATE
from dashboard.web.render.sections import problem
from dashboard.web.view import View

_EXAMPLE = View("/inflow", "gauge", "difficult-run", chosen=True)
_GR2M = ["gauge.gr2m_capacity_mm", "gauge.gr2m_exchange"]


def _without_gauge(view: View) -> Component:
    links = [
        dcc.Link("Load gauged flow on the Data page", href=view.href("/data"), className="link"),
        dcc.Link("See the check on Difficult Run, which has a gauge", href=_EXAMPLE.href(), className="link"),
        dcc.Link("See how far to trust the inflow without a gauge", href=view.href(tab="formulas"), className="link"),
    ]
    parts = [
        html.H2("Check against the gauge"),
        html.P("This study has no gauged flow, so nothing proves its inflow yet.", className="headline"),
        html.P(
            "Two years of daily or monthly flow are enough to score the study's method, calibrate the curve number "
            "and the GR2M water balance, and extend the gauge over the whole rain record."
        ),
        html.Ul([html.Li(link) for link in (links[-1:] if workspace.is_read_only(view) else links)]),
    ]
    return html.Section(parts, className="section")


def _results(case: Case, view: View) -> Iterator[Section | Component]:
    if not case.refs("flow"):
        yield _without_gauge(view)
        return
    try:
        yield gauge.check_section(case)
    except MissingInput as lack:
        yield problem(lack, view)
    if case.refs("rain"):
        yield job_panel(gauge.CALIBRATION, view, case, auto=True)
    yield from gauge.further_sections(case)


def _inputs(case: Case, _view: View) -> Iterator[Fields]:
    if not case.refs("flow"):
        yield Fields("GR2M from a similar catchment", _GR2M, folded=case.settings.inflow.method != "gr2m")
        return
    method = ["inflow.method", *["formulas.chosen"] * (case.settings.inflow.method == "formula")]
    yield Fields("Method to check", [*method, "inflow.moisture", "catchment.area_km2"])
    yield Fields("Climate, for GR2M", CLIMATE)
    expert = ["gauge.filter_alpha", *_GR2M, "gauge.curve_number_fitted", "inflow.exclude_years"]
    yield Fields("Filter and parameters", expert, folded=True)


TAB = Tab("gauge", "Gauge check", _results, _inputs)

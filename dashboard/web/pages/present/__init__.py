"""Presenting a study, and handing it over as files."""

from collections.abc import Iterator

from dash import html
from dash.development.base_component import Component

from dashboard.reports.exports import EXPORTS
from dashboard.study.case import Case
from dashboard.web.jobs.panel import job_panel
from dashboard.web.page import Fields, Page, Tab
from dashboard.web.pages.present.editor import slide_editor
from dashboard.web.pages.present.stage import stage_or_progress
from dashboard.web.view import View

_CONTENTS = {
    ".pdf": "To attach to a feasibility study: a one-page summary, every result with its method and source, every "
    "warning, and all inputs. The study file travels inside it.",
    ".pptx": "The slides in their order, with the speaker's notes. Titles, tables and most charts can be edited.",
    ".xlsx": "A sheet of inputs and a sheet for every table, with unrounded numbers and real dates.",
    ".html": "The whole report in one file, with charts to zoom and hover over. It opens without a connection.",
}


def _exports(case: Case, view: View) -> Iterator[Component]:
    cards = [
        html.Section([job_panel(job, view, case, verb="Create"), html.P(_CONTENTS[suffix])], className="export")
        for suffix, job in EXPORTS.items()
    ]
    yield html.Div(cards, className="exports")
    if case.study.scenarios:
        text = f"Each file tells of “{case.scenario_name}” and compares the scenarios. Choose another in the top bar."
        yield html.P(text, className="help")


def _choices(case: Case, view: View) -> Iterator[Fields]:
    yield Fields("Title page", ["presentation.prepared_for", "presentation.prepared_by", "presentation.paper"])
    yield Fields("Contents", ["presentation.every_fit"])


PAGE = Page(
    "/present",
    "Present",
    90,
    [
        Tab("slides", "Slides", stage_or_progress, slide_editor),
        Tab("exports", "Report and files", _exports, _choices),
    ],
)

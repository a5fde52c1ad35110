"""The first page: the five answers on one screen, and below them the other studies."""

from collections.abc import Iterator, Sequence
from typing import Any

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.sections.story.answers import Answer, quick_answers
from dashboard.sections.story.deck import invented_inputs
from dashboard.study.case import Case
from dashboard.web import workspace
from dashboard.web.page import Page, Tab
from dashboard.web.render.sections import key_figure, render_chart
from dashboard.web.studies_menu import studies_list
from dashboard.web.view import View
from dashboard.web.wording import worded_for


def _warnings(texts: Sequence[str]) -> Component:
    """The first is always in sight: a figure that is far off must not look sound."""
    count = html.Strong(f"{len(texts)} warnings: " if len(texts) > 1 else "Warning: ")
    return html.Details([html.Summary([count, texts[0]]), *(html.P(text) for text in texts[1:])], className="caution")


def _answer(answer: Answer, view: View) -> Component:
    question = answer.question
    link = f"More on {question.subject}" if answer.figure else f"Add the data for {question.subject}"
    parts = [
        html.H2(question.text),
        *([key_figure(answer.figure)] if answer.figure else []),
        html.P(worded_for(view, answer.sentence)),
        *([_warnings([worded_for(view, text) for text in answer.warnings])] if answer.warnings else []),
    ]
    if answer.figure or not workspace.is_read_only(view):
        parts += [html.Footer(dcc.Link(f"{link} →", href=view.href(question.route)))]
    marker: dict[str, Any] = {"data-answer": question.topic}
    return html.Section(parts, className="answer" if answer.figure else "answer open", **marker)


def _about(case: Case, view: View) -> Component:
    links = [
        dcc.Link("Present it", href=view.href("/present")),
        dcc.Link("Get the report", href=view.href("/present", "exports")),
    ]
    description = html.P(case.study.description or "Each answer appears as soon as the study has its data.", dir="auto")
    cautions = [html.P(text, className="caution") for text in invented_inputs(case)]
    return html.Section(
        [html.H2("About this study"), description, *cautions, html.Footer(links)], className="answer about"
    )


def _results(case: Case, view: View) -> Iterator[Component]:
    answers = quick_answers(case)
    yield html.Div([*(_answer(answer, view) for answer in answers), _about(case, view)], className="answers")
    if chart := next((answer.chart for answer in answers if answer.chart), None):
        yield html.Section(render_chart(chart), className="section")
    yield studies_list(view)


PAGE = Page("/", "Summary", 0, [Tab("summary", "Summary", _results)])

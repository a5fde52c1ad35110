"""Uploading or pasting forecast rain."""

from typing import Any

import dash_mantine_components as dmc
from dash import Input, Output, State, callback, no_update
from dash.development.base_component import Component

from dashboard.analysis.floods.forecast import with_forecast
from dashboard.errors import InputError
from dashboard.readers.forecast import read_forecast
from dashboard.readers.source import Source, check_size
from dashboard.study.case import Case
from dashboard.study.document import digest_of
from dashboard.study.settings.floods import FORECAST_FILE
from dashboard.web import editing, signals
from dashboard.web.stored_file import stored_file
from dashboard.web.uploads import upload
from dashboard.web.view import VIEW, View

_TEXT, _USE = "forecast-text", "forecast-use"


def _receive(view: View, sources: list[Source]) -> str:
    (source,) = sources
    members, steps = read_forecast(source).rain_mm.shape
    editing.commit(view, lambda study: with_forecast(study, source), {digest_of(source.content): source.content})
    return f"The forecast has {members} member{'s' * (members > 1)} and {steps} step{'s' * (steps > 1)}."


_UPLOAD = upload("forecast", "Load a forecast", _receive, "A row for each step, a column for each member")


def forecast_controls(case: Case) -> list[Component]:
    return [
        *stored_file(case, FORECAST_FILE),
        _UPLOAD,
        dmc.Textarea(
            id=_TEXT,
            label="Or paste the rain (mm a step)",
            placeholder="0 2 6 14 9 3",
            autosize=True,
            minRows=3,
            maxRows=8,
        ),
        dmc.Button("Use the pasted rain", id=_USE, variant="default", size="xs"),
    ]


@callback(
    Output(_TEXT, "error"),
    Input(_USE, "n_clicks"),
    State(_TEXT, "value"),
    State(VIEW, "data"),
    prevent_initial_call=True,
)
def use_pasted(clicks: int | None, text: str | None, view: dict[str, Any]) -> Any:
    if not clicks:
        return no_update
    if not (content := (text or "").strip().encode(errors="replace")):
        return "Paste the rain of each step first."
    try:
        check_size("The pasted rain", len(content))
        signals.notify(_receive(View.of(view), [Source("the pasted rain", content)]))
    except InputError as error:
        return str(error)
    return None

"""A table on the page, with its download. A long one waits in the cache and is sent as it is scrolled."""

import pickle
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import MATCH, Input, Output, callback, ctx, html, no_update
from dash.development.base_component import Component

from dashboard.analysis.cache import cached, shared_cache
from dashboard.errors import InputError
from dashboard.sections.csv_export import table_csv
from dashboard.sections.model import Table
from dashboard.sections.text import file_name
from dashboard.study.document import digest_of
from dashboard.web import signals

_MOST_ROWS_SENT = 400
_BRIEF_LETTERS = len("2030-01-31 06:00")


def render_table(table: Table, section_key: str = "") -> Component:
    button, body = _long(table, section_key) if len(table) > _MOST_ROWS_SENT else _short(table)
    caption = [html.P(table.caption, className="help")] if table.caption else []
    marker: dict[str, Any] = {"data-table": table.title}
    parts = (
        [html.Details([html.Summary(f"Show {len(table):,} rows"), body, *caption])]
        if table.folded
        else [body, *caption]
    )
    return html.Div([html.H3(table.title), button, *parts], className="table", style=_room(table), **marker)


def _room(table: Table) -> dict[str, int]:
    """On a wide screen, a few columns stay close enough for the eye to follow a row."""
    return {"maxWidth": max(960, sum(280 if column.is_text else 170 for column in table.columns))}


def _button(table: Table, **attributes: Any) -> Component:
    attributes["aria-label"] = f"Download CSV: {table.title}"
    return html.Button("Download CSV", className="download", **attributes)


def _short(table: Table) -> tuple[Component, Component]:
    """`assets/app.js` saves what the button carries, and `assets/app.css` aligns the columns named as text."""
    carried = {"data-csv": table_csv(table).decode("utf-8"), "data-name": file_name(table.title, ".csv")}
    words = " ".join(f"text-{index}" for index, column in enumerate(table.columns, 1) if column.is_text)
    rows = table.text_rows()
    data = {"head": [column.title for column in table.columns], "body": rows}
    words += " brief-names" * all(len(row[0]) <= _BRIEF_LETTERS for row in rows)
    region: dict[str, Any] = {"tabIndex": 0, "role": "group", "aria-label": table.title}
    body = dmc.Table(data=data, stickyHeader=True, highlightOnHover=True, className=words)
    return _button(table, **carried), html.Div(body, className="scroll", **region)


def _long(table: Table, section_key: str) -> tuple[Component, Component]:
    key = digest_of(section_key.encode() + pickle.dumps(table))
    cached(f"table:{key}", lambda: table)
    columns = [
        {"field": str(index), "headerName": column.title}
        | ({"type": "rightAligned"} if index and not column.is_text else {})
        for index, column in enumerate(table.columns)
    ]
    grid = dag.AgGrid(
        id={"long-table": key},
        rowModelType="infinite",
        columnDefs=columns,
        defaultColDef={"sortable": False, "flex": 1, "minWidth": 120},
        dashGridOptions={"cacheBlockSize": 200, "blockLoadDebounceMillis": 60, "enableCellTextSelection": True},
        className="grid",
    )
    return _button(table, id={"long-download": key}), html.Div(grid, key=key)


def _kept(key: str) -> Table:
    table = shared_cache().load(f"table:{key}")
    if not isinstance(table, Table):
        raise InputError("This table is no longer held by the server. Reload the page.")
    return table


@callback(
    Output({"long-table": MATCH}, "getRowsResponse"),
    Input({"long-table": MATCH}, "getRowsRequest"),
    prevent_initial_call=True,
)
def send_rows(request: dict[str, Any] | None) -> Any:
    if not request:
        return no_update
    table = _kept(ctx.outputs_list["id"]["long-table"])
    rows = table.text_rows(request["startRow"], request["endRow"])
    return {"rowData": [{str(index): text for index, text in enumerate(row)} for row in rows], "rowCount": len(table)}


@callback(
    Output({"long-download": MATCH}, "disabled"), Input({"long-download": MATCH}, "n_clicks"), prevent_initial_call=True
)
def download_rows(clicks: int | None) -> bool:
    if clicks:
        table = _kept(ctx.outputs_list["id"]["long-download"])
        signals.download(file_name(table.title, ".csv"), table_csv(table))
    return False

"""The menu's items for a study's read-only link, for deleted studies and for signing out."""

import math
import time
from typing import Any
from urllib.parse import urljoin, urlsplit

import dash_mantine_components as dmc
from dash import ALL, Input, State, callback, ctx, html, set_props

from dashboard.study.store import KEPT_DAYS, Listed
from dashboard.web import signals, workspace
from dashboard.web.access.site import current_site, is_loopback
from dashboard.web.view import VIEW, View, address

_DIALOG = "dialog-sharing"


def menu_items(*, is_open: bool) -> list[Any]:
    items = [
        dmc.MenuItem("Read-only link", id=_task("link"), disabled=not is_open),
        dmc.MenuItem("Restore a study", id=_task("deleted")),
    ]
    sign_out = dmc.MenuItem("Sign out", href="/logout", refresh=True)
    return [*items, sign_out] if current_site().password else items


def dialog() -> Any:
    return dmc.Modal(id=_DIALOG, size="lg", closeButtonProps={"aria-label": "Close"})


def _task(name: str, study_id: str = "") -> dict[str, str]:
    return {"sharing": name, "study": study_id}


@callback(
    Input({"sharing": ALL, "study": ALL}, "n_clicks"),
    State(VIEW, "data"),
    State(signals.ADDRESS, "href"),
    prevent_initial_call=True,
)
def do_task(_clicks: list[int | None], data: dict[str, Any], href: str) -> None:
    """Redrawing the buttons calls this too, with several triggers or with no click."""
    if len(ctx.triggered) != 1 or not ctx.triggered[0]["value"]:
        return
    task, study_id = ctx.triggered_id["sharing"], ctx.triggered_id["study"] or View.of(data).study
    if task == "deleted":
        _open("Restore a deleted study", _deleted())
    elif task == "restore":
        workspace.restore(study_id)
        set_props(_DIALOG, {"opened": False})
        signals.notify("The study is restored.")
        signals.go_to(address("/", study_id))
        signals.reload()
    else:
        if task == "share":
            workspace.share(study_id)
        elif task == "revoke":
            workspace.unshare(study_id)
            signals.notify("The link is revoked. It no longer works for anyone.")
        _open("Read-only link", _link(study_id, href))


def _open(title: str, parts: list[Any]) -> None:
    set_props(_DIALOG, {"title": title, "children": html.Div(parts, className="dialog"), "opened": True})


def _link(study_id: str, href: str) -> list[Any]:
    if workspace.is_example(study_id):
        return [html.P("An example cannot be shared. Choose Duplicate under Manage, then share your copy.")]
    about = html.P(
        "Anyone with the link can see this study as it stands, switch between its scenarios and download its "
        "results, records and slide notes, with no password. They can change nothing and see no other study."
    )
    if (link := workspace.link_of(study_id)) is None:
        return [about, *_cautions(href), dmc.Button("Create a link", id=_task("share", study_id))]
    url = urljoin(href, address("/", link))
    buttons = [
        dmc.Button("Copy the link", className="copy-link"),
        dmc.Button("Revoke the link", id=_task("revoke", study_id), variant="default"),
    ]
    field = dmc.TextInput(id="shared-link", label="Link", value=url, readOnly=True)
    return [about, *_cautions(href), field, html.Div(buttons, className="buttons")]


def _cautions(href: str) -> list[Any]:
    site = current_site()
    if site.private:
        text = "Headwater is serving this computer only. For others to open the link, set a password and start it with "
        return [html.P([text, html.Code("--host 0.0.0.0")], className="caution")]
    texts = []
    if is_loopback(host := urlsplit(href).hostname or ""):
        texts.append(f"Before you send the link, replace “{host}” in it with this computer's name or network address.")
    if not site.password:
        texts.append("This site has no password, so whoever can open the link can also open and edit every study.")
    return [html.P(text, className="caution") for text in texts]


def _deleted() -> list[Any]:
    about = html.P(f"A deleted study can be restored for {KEPT_DAYS} days, with its records and scenarios.")
    return [about, *([_deleted_row(entry) for entry in workspace.deleted()] or [html.P("There are none.")])]


def _deleted_row(entry: Listed) -> Any:
    days = math.ceil(KEPT_DAYS - (time.time() - (entry.deleted_at or 0)) / 86_400)
    left = html.P(f"{days} day{'s' * (days != 1)} left", className="help")
    label: dict[str, Any] = {"aria-label": f"Restore {entry.name}"}
    button = dmc.Button("Restore", id=_task("restore", entry.id), variant="default", **label)
    return html.Div([html.Div([html.Strong(html.Bdi(entry.name)), left]), button], className="row")

"""Read-only links: ordinary addresses in which a token stands where the study's id would."""

from flask import g, has_request_context

from dashboard.study.store import open_store

# No study's id has a full stop in it.
_PREFIX = "shared."

LINK_ENDED = "The link has been revoked, or is incomplete. Ask the person who sent it for a new one."


def link_id(token: str) -> str:
    return _PREFIX + token


def is_link(study: object) -> bool:
    return isinstance(study, str) and study.startswith(_PREFIX)


def linked_study(link: str) -> str | None:
    """The id of the study that a link shows, looked up afresh each time so that revoking takes effect at once."""
    return open_store().shared_by(link.removeprefix(_PREFIX)) if is_link(link) else None


def is_guest() -> bool:
    """Whether this request was let in by a link rather than by the password."""
    return has_request_context() and bool(g.get("guest"))

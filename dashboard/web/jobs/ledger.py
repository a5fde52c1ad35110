"""Which jobs are waiting or running and who wants them, as one note that all processes change atomically.

Nothing here relies on a process tidying up. A supervisor and each waiting page keep signing in, and whoever next
opens the ledger draws the conclusion when one has stopped.

A run goes on after its user has moved to another page, but makes way for any run that someone is looking at.
"""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeVar

from pydantic import BaseModel, TypeAdapter, ValidationError

from dashboard.analysis.cache.backend import Backend
from dashboard.environment import whole_number
from dashboard.errors import InputError

T = TypeVar("T")

MOST_JOBS = 100
# A browser wakes a hidden tab only once a minute.
TAB_CLOSED_S = 90.0
# A page that is redrawn leaves its job and joins it again.
REJOIN_S = 1.0
POLLING_S = 3.0
# On a busy server, a page that is still open may be silent for this long.
SLOW_POLL_S = 10.0
# A free supervisor takes a run sooner than this.
MAKE_WAY_S = 1.5
OFFER_AGAIN_S = 5.0
# Celery can take seconds to fill a freed place, and a lost offer has to be repeated first.
MAKE_WAY_AGAIN_S = 2 * OFFER_AGAIN_S
NO_WORKER_S = 15.0

WORKER_LOST = "The process that ran this job stopped before it finished. Your study is unchanged."


class Run(BaseModel):
    """One attempt at computing one result."""

    attempt: str
    state: Literal["queued", "running", "failed"] = "queued"
    fraction: float = 0.0
    message: str = ""
    queued_at: float
    # When it was last offered to the workers or, once running, when its supervisor last reported.
    heard_at: float
    wanted_until: float = 0.0
    # When each waiting page, known by its ticket, last asked.
    watchers: dict[str, float] = {}
    # The tickets of those whose user has moved on to another page.
    away: list[str] = []
    # When another run was last stopped to make way for this one.
    way_made_at: float = 0.0

    def is_awaited(self, now: float) -> bool:
        return any(now - at < SLOW_POLL_S for ticket, at in self.watchers.items() if ticket not in self.away)


_RUNS = TypeAdapter(dict[str, Run])


@dataclass(frozen=True)
class Sighting:
    """A run as one page sees it. `offer` asks the caller to hand it to the workers."""

    run: Run
    offer: bool = False


class Ledger:
    def __init__(self, backend: Backend) -> None:
        self._backend = backend
        self._silence_s = whole_number("HEADWATER_WORKER_SILENCE_S", 20)

    def join(self, key: str, ticket: str) -> Sighting:
        """Wait for `key`. Only the first to ask is told to offer it, so identical requests compute once."""

        def change(runs: dict[str, Run], now: float) -> Sighting | None:
            run = runs.get(key)
            first = run is None or run.state == "failed"
            if run is None or first:
                if sum(other.state != "failed" for other in runs.values()) >= MOST_JOBS:
                    return None
                watchers = run.watchers if run else {}
                run = runs[key] = Run(attempt=secrets.token_hex(8), queued_at=now, heard_at=now, watchers=watchers)
            _sign_in(run, ticket, now)
            return Sighting(run, first)

        if sighting := self._change(change):
            return sighting
        raise InputError(f"The server already has {MOST_JOBS} jobs to do, which is its limit. Try again in a minute.")

    def look(self, key: str, ticket: str, away: bool = False) -> Sighting | None:
        """How the run stands, or None if it has finished or been lost."""

        def change(runs: dict[str, Run], now: float) -> Sighting | None:
            if (run := runs.get(key)) is None:
                return None
            if ticket in run.watchers:
                _sign_in(run, ticket, now)
                run.away = [t for t in run.watchers if (away if t == ticket else t in run.away)]
            if run.state != "queued":
                return Sighting(run)
            run.message = _place_in_queue(run, runs, now)
            # The message to the workers may have been lost. A second one is harmless, since only one can claim it.
            offer = now - run.heard_at > OFFER_AGAIN_S
            run.heard_at = now if offer else run.heard_at
            return Sighting(run, offer)

        return self._change(change)

    def leave(self, key: str, ticket: str) -> None:
        """Stop waiting. The run goes on only if another page is still asking for it."""

        def change(runs: dict[str, Run], now: float) -> None:
            if run := runs.get(key):
                run.watchers = {t: at for t, at in run.watchers.items() if t != ticket and now - at < POLLING_S}
                # Another ticket may be this same tab's from before a reload, so it has to ask again to count.
                run.wanted_until = now + (SLOW_POLL_S if run.watchers else REJOIN_S)

        self._change(change)

    def is_under_way(self, key: str) -> bool:
        return self._change(lambda runs, _: key in runs and runs[key].state != "failed" and bool(runs[key].watchers))

    def claim(self, key: str, attempt: str) -> bool:
        """True for exactly one supervisor, once it is the run's turn."""

        def change(runs: dict[str, Run], now: float) -> bool:
            run = _find(runs, key, attempt, "queued")
            if run and _more_urgent(run, runs, now):
                _queue_again(run)
                return False
            if run:
                run.state, run.heard_at, run.message = "running", now, ""
            return run is not None

        return self._change(change)

    def report(self, key: str, attempt: str, fraction: float, message: str) -> bool:
        """Record progress. False means stop: nobody wants the result any more, or the run must make way."""

        def change(runs: dict[str, Run], now: float) -> bool:
            run = _find(runs, key, attempt, "running")
            if run is None:
                return False
            run.fraction, run.message, run.heard_at = fraction, message, now
            for other in _more_urgent(run, runs, now):
                if now - other.queued_at > MAKE_WAY_S and now - other.way_made_at > MAKE_WAY_AGAIN_S:
                    other.way_made_at = now
                    return False
            return True

        return self._change(change)

    def put_back(self, key: str, attempt: str) -> bool:
        """Return a stopped run to the queue. False if it is no longer wanted."""

        def change(runs: dict[str, Run], _: float) -> bool:
            if run := _find(runs, key, attempt, "running"):
                _queue_again(run)
            return run is not None

        return self._change(change)

    def close(self, key: str, attempt: str, error: str = "") -> None:
        """End a run. An error is kept for the pages that are waiting, and never answers a new request."""

        def change(runs: dict[str, Run], _: float) -> None:
            if key in runs and runs[key].attempt == attempt:
                if error:
                    runs[key].state, runs[key].message = "failed", error
                else:
                    del runs[key]

        self._change(change)

    def _change(self, change: Callable[[dict[str, Run], float], T]) -> T:
        answers: list[T] = []

        def revision(text: str, now: float) -> str:
            try:
                runs = {key: run for key, run in _RUNS.validate_json(text or "{}").items() if now < run.wanted_until}
            except ValidationError:
                runs = {}
            for run in runs.values():
                if run.state == "running" and now - run.heard_at > self._silence_s:
                    run.state, run.message = "failed", WORKER_LOST
            answers.append(change(runs, now))
            return _RUNS.dump_json(runs).decode() if runs else ""

        self._backend.revise("jobs", revision)
        return answers[-1]


def _find(runs: dict[str, Run], key: str, attempt: str, state: str) -> Run | None:
    run = runs.get(key)
    return run if run and run.attempt == attempt and run.state == state else None


def _more_urgent(run: Run, runs: dict[str, Run], now: float) -> list[Run]:
    """The queued runs that someone is looking at, if nobody is looking at this one."""
    if run.is_awaited(now):
        return []
    return [other for other in runs.values() if other.state == "queued" and other.is_awaited(now)]


def _queue_again(run: Run) -> None:
    """The next page to ask about it offers it anew."""
    run.state, run.fraction, run.heard_at = "queued", 0.0, 0.0


def _sign_in(run: Run, ticket: str, now: float) -> None:
    # Most polls leave the note as it is, which spares a write and, on Redis, a clash with other writers.
    if now - run.watchers.get(ticket, 0.0) > POLLING_S / 3:
        run.watchers = {t: at for t, at in run.watchers.items() if now - at < TAB_CLOSED_S} | {ticket: now}
        run.wanted_until = now + TAB_CLOSED_S


def _place_in_queue(run: Run, runs: dict[str, Run], now: float) -> str:
    running = sum(other.state == "running" for other in runs.values())
    if not running and now - run.queued_at > NO_WORKER_S:
        return "No worker is taking jobs. Ask whoever runs this server to start one"
    queue = (other for other in runs.values() if other.state == "queued" and other.is_awaited(now))
    ahead = sum(other.queued_at < run.queued_at for other in queue)
    if not running or now - run.queued_at < 1:
        return ""
    return f"Waiting its turn: number {ahead + 1} in the queue"

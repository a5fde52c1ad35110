"""Asking for a result and following it, the same way on one machine and on several."""

import os
import pickle
import queue
import secrets
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from dashboard.analysis.cache import Cache, CacheError, shared_cache
from dashboard.environment import needs_server_extra
from dashboard.web.jobs.ledger import Ledger
from dashboard.web.jobs.supervisor import jobs_at_once, order_key, supervise

# Picklable, and called in another process with a function that takes a fraction done and a message.
Work = Callable[[Any], object]

INTERRUPTED = "The job was interrupted: the job server restarted or its cache was cleared. Your study is unchanged."


@dataclass(frozen=True)
class Status:
    state: Literal["working", "done", "failed"]
    message: str = ""
    fraction: float = 0.0


def submit(key: str, work: Work) -> str:
    """See that the result of `work` gets into the cache under `key`. Returns a ticket for `status` and `cancel`."""
    results, ticket = shared_cache(), secrets.token_hex(8)
    if results.read(key):
        return ticket
    order = pickle.dumps(work)
    ledger = Ledger(results.backend)
    sighting = ledger.join(key, ticket)
    if sighting.offer:
        try:
            results.write(order_key(sighting.run.attempt), order)
            _offer(results, key, sighting.run.attempt)
        except CacheError as error:
            ledger.close(key, sighting.run.attempt, str(error))
            raise
    return ticket


def status(key: str, ticket: str, away: bool = False) -> Status:
    """How the job stands. Asking keeps it alive. `away` says that the user is on another page by now."""
    results = shared_cache()
    try:
        # The ledger is read first: a result is stored before its run is closed, so one of the two is always seen.
        sighting = Ledger(results.backend).look(key, ticket, away)
        if sighting is None or sighting.run.state == "failed":
            if results.has(key):
                return Status("done")
            return Status("failed", sighting.run.message if sighting else INTERRUPTED)
        if sighting.offer:
            _offer(results, key, sighting.run.attempt)
    except CacheError as error:
        return Status("failed", str(error))
    return Status("working", sighting.run.message, sighting.run.fraction)


def cancel(key: str, ticket: str) -> None:
    with suppress(CacheError):
        Ledger(shared_cache().backend).leave(key, ticket)


def is_under_way(key: str) -> bool:
    with suppress(CacheError):
        return Ledger(shared_cache().backend).is_under_way(key)
    return False


def _offer(results: Cache, key: str, attempt: str) -> None:
    if url := os.environ.get("REDIS_URL"):
        with needs_server_extra("REDIS_URL"):
            from dashboard.web.jobs.broker import offer
        offer(url, key, attempt)
    else:
        with _starting:
            _local_queue().put((results, key, attempt))


_starting = threading.Lock()


@cache
def _local_queue() -> queue.SimpleQueue[tuple[Cache, str, str]]:
    """A queue served by daemon threads, which unlike a thread pool do not hold up Ctrl+C."""
    waiting: queue.SimpleQueue[tuple[Cache, str, str]] = queue.SimpleQueue()

    def serve() -> None:
        while True:
            supervise(*waiting.get())

    for _ in range(jobs_at_once()):
        threading.Thread(target=serve, name="job-supervisor", daemon=True).start()
    return waiting

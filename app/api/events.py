"""A run's changes as server-sent events."""

from collections.abc import AsyncIterator

import anyio
from fastapi.sse import format_sse_event

from app.api.errors import Refusal
from app.api.watcher import RunWatcher, Snapshot
from app.storage.errors import NotFound
from app.storage.runs import StoredRun

# Proxies close a connection that stays silent.
KEEPALIVE_SECONDS = 15


async def run_events(watcher: RunWatcher, run: StoredRun) -> AsyncIterator[bytes]:
    yield _event(Snapshot(run))
    while not run.has_ended:
        event = format_sse_event(comment="ping")
        try:
            with anyio.move_on_after(KEEPALIVE_SECONDS):
                snapshot = await watcher.next_change(run)
                run, event = snapshot.run, _event(snapshot)
        except NotFound as error:
            yield format_sse_event(event="deleted", data_str=Refusal(404, str(error)).problem())
            return
        yield event


def _event(snapshot: Snapshot) -> bytes:
    return format_sse_event(data_str=snapshot.json, id=str(snapshot.run.revision))

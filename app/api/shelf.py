"""Keeps the schedules that were rendered last. A large one takes seconds, and none ever changes."""

import asyncio
from collections import OrderedDict
from weakref import WeakValueDictionary

import anyio.to_thread

from app.api.sending import Parcel
from app.api.work import schedules as work
from app.api.work.bench import Workbench
from app.formats.options import OutputFormat
from app.storage.database import Database
from app.storage.schedules import count_operations

MOST_PARCELS = 32
MOST_BYTES = 256 * 2**20

Key = tuple[str, OutputFormat, bool]


class Shelf:
    def __init__(self, db: Database, bench: Workbench) -> None:
        self._db = db
        self._bench = bench
        self._parcels: OrderedDict[Key, Parcel] = OrderedDict()
        self._turns: WeakValueDictionary[Key, asyncio.Lock] = WeakValueDictionary()

    async def fetch(self, schedule_id: str, format: OutputFormat, may_gzip: bool) -> Parcel:
        """Requests that come together share one rendering."""
        key = schedule_id, format, may_gzip
        async with self._turns.setdefault(key, asyncio.Lock()):
            parcel = self._parcels.get(key)
            if parcel is None:
                return self._keep(key, Parcel(await self._bench.run(work.download, *key)))
        await anyio.to_thread.run_sync(count_operations, self._db, schedule_id)  # raises if it has been deleted since
        return self._keep(key, parcel)

    def _keep(self, key: Key, parcel: Parcel) -> Parcel:
        self._parcels[key] = parcel
        self._parcels.move_to_end(key)
        while len(self._parcels) > MOST_PARCELS or sum(each.size for each in self._parcels.values()) > MOST_BYTES:
            self._parcels.popitem(last=False)
        return parcel

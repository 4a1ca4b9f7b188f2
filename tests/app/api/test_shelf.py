import asyncio
from contextlib import closing

from app.api.shelf import Shelf
from app.api.work.bench import Workbench
from app.settings import Settings
from app.storage.database import Database
from tests.support.api import solved


def test_a_schedule_is_rendered_once_for_all_who_ask(service):
    schedule_id, settings = solved(service)["best_schedule_id"], Settings(**service.settings)

    async def fetch(shelf):
        together = await asyncio.gather(*(shelf.fetch(schedule_id, "csv", False) for _ in range(5)))
        return {*together, await shelf.fetch(schedule_id, "csv", False)}

    with closing(Database(settings)) as db:
        [parcel] = asyncio.run(fetch(Shelf(db, Workbench(settings, db))))
    assert parcel.response().body == service.client.get(f"/v1/schedules/{schedule_id}?format=csv").content

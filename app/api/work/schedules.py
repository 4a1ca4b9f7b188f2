from app.api.errors import Refusal
from app.api.schemas.runs import Front
from app.api.work.desk import Desk
from app.api.work.downloads import Download, prepare_download
from app.formats.options import OutputFormat
from app.formats.writing import write_front_csv, write_schedule
from app.shop import describe
from app.storage.runs import get_run
from app.storage.schedules import StoredSchedule, get_best_schedule, get_front, get_schedule


def download(desk: Desk, schedule_id: str, format: OutputFormat, may_gzip: bool) -> Download:
    return _render(desk, get_schedule(desk.db, schedule_id), format, may_gzip)


def download_best(desk: Desk, run_id: str, format: OutputFormat, may_gzip: bool) -> Download:
    run = get_run(desk.db, run_id)
    if stored := get_best_schedule(desk.db, run_id):
        return _render(desk, stored, format, may_gzip)
    if run.has_ended:
        raise Refusal(409, f"The run has ended as {run.status}, with no schedule.")
    raise Refusal.for_now(409, f"The run is {run.status}, and has no schedule yet.", seconds=1)


def _render(desk: Desk, stored: StoredSchedule, format: OutputFormat, may_gzip: bool) -> Download:
    shop = desk.shop(stored.instance_id)
    ids = {"id": stored.id, "run_id": stored.run_id, "instance_id": stored.instance_id}
    document = write_schedule(describe(shop, stored.schedule, stored.options.get("due_date_factor"), **ids), format)
    name = f"{(shop.name or 'schedule')[:60]}-{stored.id}.{document.extension}"
    return prepare_download(desk, document.content, may_gzip, document.media_type, None if format == "json" else name)


def download_front(desk: Desk, run_id: str, format: str, may_gzip: bool) -> Download:
    points = get_front(desk.db, run_id)
    if format == "json":
        front = Front.model_validate({"points": points}, from_attributes=True)
        return prepare_download(desk, front.model_dump_json().encode(), may_gzip)
    document = write_front_csv(points)
    return prepare_download(desk, document.content, may_gzip, document.media_type, f"front-{run_id}.csv")

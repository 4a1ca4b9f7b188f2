from pathlib import PureWindowsPath

from app.api.schemas.instances import UploadQuery
from app.api.work.desk import Body, Desk
from app.api.work.downloads import Download, prepare_download
from app.api.work.multipart import unwrap
from app.api.work.references import referred_by
from app.api.work.repeats import find_earlier, identify
from app.formats.reading import read_instance
from app.shop import Shop, check_posted, parse_json
from app.storage.instances import StoredInstance, create_instance


def upload(desk: Desk, body: Body, query: UploadQuery, key: str | None) -> StoredInstance:
    file = unwrap(desk.read(body), body.content_type)
    idempotency = identify(key, f"instances {query.model_dump_json(exclude_none=True)}", file.content)
    if isinstance(earlier := find_earlier(desk, idempotency), StoredInstance):
        return earlier
    with referred_by("base"):
        base = None if query.base is None else desk.shop(query.base)
    reading = read_instance(file.content, query, desk.settings, base)
    shop = reading.shop
    if shop.name is None and (stem := PureWindowsPath(file.file_name or "").stem):
        shop = Shop({**shop.definition, "name": stem}, shop.warnings)
    how = {"format": reading.format, "columns": reading.columns, "ignored_columns": reading.ignored_columns}
    return create_instance(desk.db, shop, warnings=reading.warnings, reading=how, idempotency=idempotency)


def download_definition(desk: Desk, instance_id: str, may_gzip: bool) -> Download:
    return prepare_download(desk, desk.definition(instance_id), may_gzip)


def check(desk: Desk, instance_id: str, body: Body, due_date_factor: float | None) -> Download:
    data, shop = desk.read(body), desk.shop(instance_id)
    posted = parse_json(unwrap(data, body.content_type).content, desk.settings)
    report = check_posted(shop, posted, due_date_factor, desk.settings)
    return prepare_download(desk, report.model_dump_json().encode(), may_gzip=False)

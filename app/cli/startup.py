"""What a command does before it serves. What stands in its way is told in a sentence, not a traceback."""

import logging
import socket
from collections.abc import Iterator
from contextlib import closing, contextmanager
from ipaddress import ip_address
from typing import NoReturn

import typer
from alembic.util import CommandError
from pydantic import ValidationError
from sqlalchemy.exc import DBAPIError

from app.logs import configure_logs
from app.settings import Settings
from app.storage import schema
from app.storage.database import Database
from app.storage.errors import StorageUnavailable

log = logging.getLogger(__name__)


def read_settings() -> Settings:
    try:
        settings = Settings()
    except ValidationError as error:
        # The values are left out: some are secrets.
        faults = [
            (f"HEADRACE_{fault['loc'][0]}: ".upper() if fault["loc"] else "")
            + fault["msg"].removeprefix("Value error, ")
            for fault in error.errors()
        ]
        _refuse("\n".join(faults))
    configure_logs(settings)
    return settings


def require_both_urls_or_none(settings: Settings) -> None:
    if (settings.database_url is None) != (settings.broker_url is None):
        _refuse("Set both HEADRACE_DATABASE_URL and HEADRACE_BROKER_URL, or neither to run embedded.")


def require_keys_or_loopback(address: str, settings: Settings) -> None:
    if not (settings.api_keys or settings.allow_unauthenticated_network_access or ip_address(address).is_loopback):
        _refuse(
            f"Listening on {address} without keys would open every schedule to the network. Set HEADRACE_API_KEYS, "
            "or HEADRACE_ALLOW_UNAUTHENTICATED_NETWORK_ACCESS=true if that is what you want."
        )


def listen(host: str, port: int, settings: Settings) -> socket.socket:
    try:
        found = socket.getaddrinfo(host or None, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
        family, kind, protocol, _, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
        require_keys_or_loopback(str(address[0]), settings)
        # Only a socket that names its protocol gets TCP_NODELAY from asyncio.
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except (OSError, UnicodeError) as error:
        _refuse(f"Cannot listen on {host} port {port}: {error}")
    return listener


def migrate_database(settings: Settings) -> None:
    with _database(settings) as db:
        schema.migrate(db)
        log.info("The database is up to date", extra={"database": db.engine.url.set(query={}).render_as_string()})


def require_migrated_database(settings: Settings) -> None:
    with _database(settings) as db:
        try:
            if not schema.is_up_to_date(db):
                _refuse("The database's tables are not those of this version. Run `headrace migrate` first.")
        except StorageUnavailable as error:
            log.warning("Starting without the database, which cannot be reached", extra={"cause": error.__cause__})


@contextmanager
def _database(settings: Settings) -> Iterator[Database]:
    try:
        with closing(Database(settings)) as db:
            yield db
    except StorageUnavailable as error:
        _refuse(f"{error} {error.__cause__}")
    except DBAPIError as error:
        _refuse(f"The database refused: {error.orig}")
    except CommandError as error:
        _refuse(f"The database may be of a newer version of Headrace. {error}")
    except OSError as error:
        _refuse(f"Cannot use the data folder: {error}")


def _refuse(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(1)

"""What a command does before it serves. What stands in its way is told in a sentence, not a traceback."""

import socket
from ipaddress import ip_address
from typing import NoReturn

import typer
from pydantic import ValidationError

from app.logs import configure_logs
from app.settings import Settings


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
        refuse("\n".join(faults))
    configure_logs(settings)
    return settings


def require_both_urls_or_none(settings: Settings) -> None:
    if (settings.database_url is None) != (settings.broker_url is None):
        refuse("Set both HEADRACE_DATABASE_URL and HEADRACE_BROKER_URL, or neither to run embedded.")


def require_keys_or_loopback(address: str, settings: Settings) -> None:
    if not (settings.api_keys or settings.allow_unauthenticated_network_access or ip_address(address).is_loopback):
        refuse(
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
        refuse(f"Cannot listen on {host} port {port}: {error}")
    return listener


def refuse(message: str) -> NoReturn:
    typer.echo(message, err=True)
    raise typer.Exit(1)

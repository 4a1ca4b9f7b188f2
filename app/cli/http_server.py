"""Runs the API under uvicorn."""

import logging
import signal
import socket
from collections.abc import Callable
from types import FrameType

import uvicorn

from app.api.application import create_app
from app.settings import Settings

log = logging.getLogger(__name__)


def serve_http(listener: socket.socket, settings: Settings, on_stop: Callable[[], None] = lambda: None) -> None:
    """Answer requests until SIGINT or SIGTERM. `on_stop` hears of it at once, before open requests have ended."""

    class Server(uvicorn.Server):
        def handle_exit(self, sig: int, frame: FrameType | None) -> None:
            on_stop()
            super().handle_exit(sig, frame)

    config = uvicorn.Config(create_app(settings), log_config=None, access_log=False, timeout_graceful_shutdown=2)
    server = Server(config)
    # uvicorn raises the signal again when it is done, which by default would end the process before its workers.
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, server.handle_exit)
    host, port = listener.getsockname()[:2]
    log.info("Headrace is at http://%s:%d", f"[{host}]" if ":" in host else host, port)
    server.run(sockets=[listener])
    if not server.started:
        raise SystemExit(1)

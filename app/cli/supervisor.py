"""Keeps worker processes alive. Should this process be killed, they notice, hand back their runs and exit."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import Self

_SECONDS_TO_EXIT = 4.5
_LONGEST_PAUSE = 5

log = logging.getLogger(__name__)


class Supervisor:
    def __init__(self, concurrency: int) -> None:
        # -P keeps the current folder, which may hold another `app` or `worker`, off the import path.
        self._command = [sys.executable, "-P", "-m", "worker", str(os.getpid()), str(concurrency)]
        self._stopping = False  # not an Event, whose lock a signal handler must not take
        self._may_begin = False
        self._threads = [threading.Thread(target=self._keep_one_alive) for _ in range(concurrency)]

    def __enter__(self) -> Self:
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.ask_to_stop()
        self._join()

    def let_begin(self) -> None:
        """Until now the workers only load, and leave the database alone."""
        self._may_begin = True

    def ask_to_stop(self) -> None:
        self._stopping = True

    def wait_for_signal(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, lambda *_: self.ask_to_stop())
        self._join()

    def _join(self) -> None:
        for thread in self._threads:
            while thread.is_alive():
                thread.join(0.1)  # a signal that another thread received is handled only between waits

    def _keep_one_alive(self) -> None:
        pause = 0.2
        while not self._stopping:
            started = time.monotonic()
            try:
                self._run_one()
            except OSError:
                log.exception("A worker could not be started")
            # Workers that cannot even start are tried less and less often.
            pause = min(2 * pause, _LONGEST_PAUSE) if time.monotonic() - started < _LONGEST_PAUSE else 0.2
            restart_at = time.monotonic() + pause
            while not self._stopping and time.monotonic() < restart_at:
                time.sleep(0.1)

    def _run_one(self) -> None:
        process = subprocess.Popen(self._command, stdin=subprocess.PIPE, bufsize=0)
        assert process.stdin
        while process.poll() is None and not self._stopping:
            if self._may_begin and not process.stdin.closed:
                with process.stdin, suppress(BrokenPipeError):
                    process.stdin.write(b"begin")
            time.sleep(0.1 if process.stdin.closed else 0.01)
        if not self._stopping:
            log.warning("A worker died", extra={"worker_pid": process.pid, "exit_code": process.returncode})
            return
        process.terminate()
        try:
            process.wait(_SECONDS_TO_EXIT)
        except subprocess.TimeoutExpired:
            log.warning("A worker did not stop in time, and is killed", extra={"worker_pid": process.pid})
            process.kill()
            process.wait()

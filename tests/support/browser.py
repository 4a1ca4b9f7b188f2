"""A real Chromium that keeps to itself."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.support.servers import MissingServer

PROGRAMS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def chromium():
    """A browser for a `with` block: the program that HEADRACE_CHROMIUM names, or one on PATH."""
    names = [os.environ["HEADRACE_CHROMIUM"]] if os.environ.get("HEADRACE_CHROMIUM") else PROGRAMS
    if program := next(filter(None, map(shutil.which, names)), None):
        return _launched(program)
    raise MissingServer("Chromium is not on PATH, and HEADRACE_CHROMIUM does not name it")


@contextmanager
def _launched(program):
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=QUIET) as browser:
        yield browser

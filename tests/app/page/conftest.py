import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import chromium
from tests.support.servers import running
from tests.support.waiting import PATIENCE


# Not for the whole session: Playwright keeps an event loop running, which other tests' asyncio would meet.
@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=1000 * PATIENCE)
    with running(chromium) as browser:
        yield browser


@pytest.fixture
def refusals():
    """The statuses and network errors that a test provokes. Chromium logs each as an error, whatever the page does."""
    return set()


@pytest.fixture
def page(browser, refusals, new_stack):
    """A laptop's window, far from the shops' time zone. An error, or a request to another host, fails the test.

    It asks for `new_stack` so as to close first: a request to a service that has been ended would be an error.
    """
    errors, outside = [], []

    def note_error(message):
        failure = re.match(r"Failed to load resource: .*?(\d{3}|net)", message.text)
        if message.type == "error" and not (failure and failure[1] in refusals):
            errors.append(message.text)

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    with browser.new_context(viewport={"width": 1366, "height": 768}, timezone_id="America/Los_Angeles") as context:
        context.set_default_timeout(1000 * PATIENCE)
        context.route(re.compile(r"^(?!http://127\.0\.0\.1:)"), refuse)
        page = context.new_page()
        page.on("console", note_error)
        page.on("pageerror", lambda error: errors.append(error.stack))
        yield page
    assert (errors, outside) == ([], [])

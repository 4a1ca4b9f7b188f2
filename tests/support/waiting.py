"""Waiting for what other processes do."""

import time

# Far more than anything takes: it is only ever sat out by a test that fails.
PATIENCE = 90


def wait_until(condition, what, timeout=PATIENCE):
    """Return the first true value of `condition()`."""
    deadline = time.monotonic() + timeout
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Waited {timeout} s for {what}")
        time.sleep(0.05)
    return value

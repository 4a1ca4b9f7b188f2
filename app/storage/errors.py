"""Why storage did not do what it was asked. Each message is fit for a client to read."""


class StorageUnavailable(Exception):
    """The database cannot be reached just now. Its own words are in `__cause__`."""

    def __init__(self) -> None:
        super().__init__("The database cannot be reached.")


class NotFound(Exception):
    def __init__(self, kind: str, id: str) -> None:
        super().__init__(f"There is no {kind} with the id {id[:80]!r}.")
        self.kind = kind
        self.id = id


class InstanceInUse(Exception):
    def __init__(self, run_id: str) -> None:
        super().__init__(f"Run {run_id} of this instance has not ended. Cancel it or wait for it first.")


class QueueFull(Exception):
    def __init__(self, limit: int) -> None:
        super().__init__(f"{limit} runs are queued already, which is the limit (HEADRACE_MAX_QUEUED_RUNS).")


class KeyReused(Exception):
    def __init__(self) -> None:
        super().__init__("This Idempotency-Key was already used for a different request.")

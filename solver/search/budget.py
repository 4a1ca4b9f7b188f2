"""How much of a run is used, and how much work it can expect to do."""

import math
import time
from dataclasses import dataclass, field

# A repeatable run may not ask the clock anything, so it sizes its searches as a run of this length would.
_NOMINAL_SECONDS = 10.0


@dataclass
class Budget:
    seconds: float
    iterations: int | None
    threads: int
    started: float = field(default_factory=time.perf_counter)

    @property
    def repeatable(self) -> bool:
        """With a limit on iterations, nothing but the deadline itself depends on time."""
        return self.iterations is not None

    @property
    def planned_seconds(self) -> float:
        return _NOMINAL_SECONDS if self.repeatable else self.seconds

    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def seconds_left(self) -> float:
        """For pacing a search."""
        return math.inf if self.repeatable else max(1e-3, self.seconds - self.elapsed())

    def progress(self, iterations: int) -> float:
        return min(1.0, iterations / self.iterations if self.iterations else self.elapsed() / self.seconds)

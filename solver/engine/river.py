"""What the loop asks of a river, whichever way its soil lies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from solver.graph.path import Aim, Path
from solver.search.lane import Lane


@dataclass(frozen=True)
class Course:
    """What one iteration is to do."""

    aim: Aim
    """It ranks the drops."""
    search_aim: Aim
    """It ranks the local search's schedules."""
    depth: int = 0
    guides: Sequence[Path] = ()
    """The paths that have worn the soil on pairs."""
    start: Path | None = None
    """A path to search from, in place of new drops."""
    rough: bool = False
    """No search has shaped the drops, or the start, yet."""
    balanced: bool = False
    """On unworn soil, the drops follow an order of jobs that keeps all machines fed."""
    closing: Path | None = None
    """The best path so far, if the iteration is to end with one more search: on that, or on a better one."""


class River(Protocol):
    """`chart` and `learn` are called in turn, and may touch what threads share. The others run side by side."""

    def chart(self, lane: Lane, progress: float) -> Course:
        """Decide a thread's next iteration."""

    def flow(self, lane: Lane, course: Course) -> Path:
        """Walk one drop from source to sink."""

    def wear(self, lane: Lane, drops: Sequence[Path]) -> None:
        """The global update by an iteration's drops, given best first."""

    def learn(self, lane: Lane, course: Course, searched: Sequence[Path], progress: float) -> None:
        """Take in what the local searches made of them."""

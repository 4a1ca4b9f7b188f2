"""Keeps a stored front from getting worse. A single objective's best schedule is a front of one."""

from collections.abc import Sequence

import numpy as np

Point = tuple[float, ...]
"""The values of the objectives asked."""


def merge_fronts(found: Sequence[Point], kept: Sequence[Point], limit: int) -> list[int]:
    """Which of `[*found, *kept]` make up the joint front. Neither may dominate within itself; `found` wins ties.

    Past the limit, the lowest sum and the extremes stay, and then `found` goes before `kept`.
    """
    points = np.array([*found, *kept])
    new, old = points[: len(found)], points[len(found) :]
    old_stays = ~(new[:, None] <= old).all(axis=2).any(axis=0)
    new_stays = ~(old[old_stays][:, None] <= new).all(axis=2).any(axis=0)
    front = np.flatnonzero(np.concatenate([new_stays, old_stays]))
    essential = front[[points[front].sum(axis=1).argmin(), *points[front].argmin(axis=0)]]
    by_priority = dict.fromkeys([*essential.tolist(), *front.tolist()])
    return sorted(list(by_priority)[:limit])

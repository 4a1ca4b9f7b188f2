"""Random numbers from a state that the caller owns, so that threads and slices cannot change a seeded result."""

import numpy as np
from numpy.typing import NDArray

from solver.kernels.arrays import Nodes
from solver.kernels.jit import inlined

Dice = NDArray[np.uint64]


def new_dice(rng: np.random.Generator) -> Dice:
    return rng.integers(1 << 63, size=1, dtype=np.uint64)


@inlined
def scramble(number: int) -> int:
    """SplitMix64's output function, cut to 32 bits."""
    bits = np.uint64(number)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64(bits >> np.uint64(32)))


@inlined
def _roll(dice: Dice) -> int:
    dice[0] += np.uint64(0x9E3779B97F4A7C15)
    return scramble(dice[0])


@inlined
def below(dice: Dice, count: int) -> int:
    return (_roll(dice) * count) >> 32


@inlined
def uniform(dice: Dice) -> float:
    """Strictly between 0 and 1."""
    return (_roll(dice) + 0.5) / 2**32


@inlined
def reorder(order: Nodes, reach: float, dice: Dice) -> None:
    """Move one entry, or exchange two. Each scale of distance is equally likely."""
    source = below(dice, len(order))
    target = min(max(0, source + int(reach ** uniform(dice)) * (2 * below(dice, 2) - 1)), len(order) - 1)
    if below(dice, 3) == 0:
        order[source], order[target] = order[target], order[source]
        return
    moved, step = order[source], 1 if target > source else -1
    for i in range(source, target, step):
        order[i] = order[i + step]
    order[target] = moved

"""A search's own Pareto set, to which it offers every schedule that it sees."""

from typing import NamedTuple

from solver.kernels.arrays import VALUE_COUNT, Flags, Floats, Ints, Nodes, Sequences
from solver.kernels.jit import inlined
from solver.kernels.sequencing import copy_nodes


class Archive(NamedTuple):
    axes: tuple[int, int, int]
    """The objectives compared. With fewer than three, one repeats."""
    size: Ints
    point: Floats
    """The members' values on the axes, in the first `size` rows."""
    shelf: Ints
    """The row of the arrays below that each point has. Those past `size` are free."""
    fresh: Flags
    """Found here and not yet handed on. Points known from elsewhere have no schedule on their shelf."""
    values: Floats
    order: Nodes
    option: Nodes


@inlined
def _exchange(archive: Archive, i: int, j: int) -> None:
    for axis in range(3):
        archive.point[i, axis], archive.point[j, axis] = archive.point[j, axis], archive.point[i, axis]
    archive.shelf[i], archive.shelf[j] = archive.shelf[j], archive.shelf[i]


@inlined
def offer(archive: Archive, seq: Sequences, values: Floats) -> None:
    point, size = archive.point, archive.size[0]
    x, y, z = values[archive.axes[0]], values[archive.axes[1]], values[archive.axes[2]]
    for i in range(size):
        if (point[i, 0] <= x) & (point[i, 1] <= y) & (point[i, 2] <= z):
            if i:
                # The next schedule is a neighbour of this one, and likely to fall to the same point.
                _exchange(archive, i, 0)
            return
    for i in range(size - 1, -1, -1):
        if (x <= point[i, 0]) & (y <= point[i, 1]) & (z <= point[i, 2]):
            archive.fresh[archive.shelf[i]] = False
            size -= 1
            _exchange(archive, i, size)
    if size < len(point):
        point[size, 0], point[size, 1], point[size, 2] = x, y, z
        shelf = archive.shelf[size]
        archive.fresh[shelf] = True
        for k in range(VALUE_COUNT):
            archive.values[shelf, k] = values[k]
        copy_nodes(seq.order, archive.order[shelf])
        copy_nodes(seq.option, archive.option[shelf])
        size += 1
    archive.size[0] = size

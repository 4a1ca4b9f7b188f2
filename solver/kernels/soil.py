"""Soil on the edge from the last scheduled operation to the next, dash edges included, and the rules that wear it."""

from typing import NamedTuple

from solver.kernels.arrays import Floats, Ints, Nodes, signed
from solver.kernels.chance import scramble
from solver.kernels.jit import inlined, kernel

VELOCITY, CARRIED = range(2)
EPSILON = 0.01


class EdgeSoil(NamedTuple):
    """Edges lead from an operation, or the source (number n), to an option of the next operation.

    They have a slot each while that fits. On a large shop they share slots, and an edge that loses its slot to another
    silts up to what it had at first.
    """

    edge: Ints
    soil: Floats
    options: int
    salt: int
    initial: float
    spread: float
    """An edge's first soil is drawn evenly from within this share of `initial`."""
    a_velocity: float
    b_velocity: float
    c_velocity: float
    a_soil: float
    b_soil: float
    c_soil: float
    time_scale: float
    """Turns a processing time into the distance that a drop covers."""
    least_change: float
    most_change: float
    local_rate: float
    global_rate: float
    bedrock: float
    """The least soil that an edge can have."""


@inlined
def _slot(bed: EdgeSoil, edge: int) -> int:
    return edge if edge < len(bed.edge) else scramble(edge) % len(bed.edge)


@inlined
def soil_on(bed: EdgeSoil, source: int, option: int) -> float:
    edge = source * bed.options + option
    slot = _slot(bed, edge)
    if bed.edge[slot] == edge + 1:
        return float(bed.soil[slot])
    return bed.initial * (1 + bed.spread * (scramble(edge + bed.salt) / 2**31 - 1))


@inlined
def _leave(bed: EdgeSoil, source: int, option: int, soil: float) -> None:
    edge = source * bed.options + option
    slot = _slot(bed, edge)
    bed.edge[slot], bed.soil[slot] = edge + 1, soil


@inlined
def cross(bed: EdgeSoil, drop: Floats, source: int, option: int, duration: int) -> None:
    """The local update: the drop gains speed, and takes up soil from the edge."""
    soil = soil_on(bed, source, option)
    drop[VELOCITY] += bed.a_velocity / (bed.b_velocity + bed.c_velocity * soil**2)
    time = duration * bed.time_scale / drop[VELOCITY]
    change = min(max(bed.a_soil / (bed.b_soil + bed.c_soil * time**2), bed.least_change), bed.most_change)
    _leave(bed, source, option, (1 - bed.local_rate) * soil - bed.local_rate * change)
    drop[CARRIED] += change


@kernel
def wear_path(bed: EdgeSoil, order: Nodes, option: Nodes, carried: float) -> None:
    """The global update along one drop's path.

    As published, the rule multiplies soil by 1 + rate, which runs away from its fixed point on either side. So it
    may only lower an edge here, and not below the bedrock.
    """
    source = len(order)
    for op in order:
        soil = soil_on(bed, source, option[op])
        worn = (1 + bed.global_rate) * soil - bed.global_rate * carried / len(order)
        _leave(bed, source, option[op], min(soil, max(worn, bed.bedrock)))
        source = signed(op)

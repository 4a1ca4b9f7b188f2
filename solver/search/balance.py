"""A dispatching rule for the makespan of a shop whose jobs pass its machines in roughly the same order."""

import numpy as np

from solver.graph.build import Graph
from solver.kernels.arrays import Floats
from solver.kernels.balance import Balance, balance_jobs
from solver.kernels.chance import Dice
from solver.search.scales import typical_duration

_TRIALS_PER_JOB = 100
# In operations timed: a kernel's call cannot be stopped.
_MOST_WORK = 20_000_000
_LARGEST_EXPONENT = 500


def balanced_rule(graph: Graph, dice: Dice) -> Floats:
    """Each operation's rank: its job's place in a well-balanced order, plus its own place in the job.

    Each operation must have one option.
    """
    routes, jobs = graph.routes, len(graph.goals.due)
    machine, duration = routes.option_machine, routes.option_duration
    load = np.bincount(machine, duration, graph.machine_count)
    longest = 2 * load.max() + np.bincount(graph.job, duration).max()
    softness = max(typical_duration(graph), longest / _LARGEST_EXPONENT)
    firsts = routes.job_next[-jobs:]
    growth = np.exp(duration / softness)
    state = Balance(
        firsts.copy(), firsts.copy(), machine, growth, 1 / growth, np.exp(load / softness), *np.empty((2, len(load)))
    )
    balance_jobs(routes, state, dice, min(_TRIALS_PER_JOB * jobs, _MOST_WORK // graph.size))
    rank: Floats = (np.argsort(state.jobs) - firsts)[graph.job] + np.arange(graph.size, dtype=np.float64)
    return rank

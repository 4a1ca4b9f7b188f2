"""Random moves for any objective, drawn from the critical path of a job that the objective cares about."""

from numpy import uint32

from solver.kernels.arrays import (
    FAR,
    FLOW_TIME,
    MAKESPAN,
    MAX_TARDINESS,
    TARDY_JOBS,
    Floats,
    Goals,
    Ints,
    Nodes,
    Routes,
    Rules,
    Sequences,
    Times,
)
from solver.kernels.chance import Dice, below, uniform
from solver.kernels.jit import inlined
from solver.kernels.timing import arrival
from solver.kernels.trial import Trial, plan_step

ANY_OPERATION, OTHER_MACHINE, EXCHANGE, WHOLE_JOB, FARTHER = range(5)


@inlined
def _pick_job(goals: Goals, finish: Ints, focus: Floats, dice: Dice) -> int:
    """Draw an objective by its share of `focus`, then a job whose earlier end would help it."""
    objective, draw = 0, uniform(dice)
    while objective < len(focus) - 1 and draw > focus[objective]:
        draw -= focus[objective]
        objective += 1
    jobs = len(goals.due)
    job = chosen = below(dice, jobs)
    if objective == FLOW_TIME:
        return job
    most, tardy = -2 * FAR, 0
    for _ in range(jobs):
        completion = finish[goals.last_operation[job]]
        late = completion - goals.due[job]
        if objective == MAKESPAN or objective == MAX_TARDINESS:
            need = completion if objective == MAKESPAN else late
        else:
            need = -late if late > 0 else -2 * FAR
            tardy += late > 0
        if need > most:
            most, chosen = need, job
        # To count fewer tardy jobs, take the nearer miss of two.
        if tardy > (objective == TARDY_JOBS):
            break
        job = job + 1 if job + 1 < jobs else 0
    return chosen


@inlined
def trace(
    routes: Routes, rules: Rules, goals: Goals, seq: Sequences, times: Times, focus: Floats, dice: Dice, path: Nodes
) -> int:
    """Fill `path` with the operations on one job's critical path that wait for their machine or have another."""
    n, finish = len(seq.order), times.finish
    op = goals.last_operation[_pick_job(goals, finish, focus, dice)]
    coins, count = below(dice, 1 << 30), 0
    while op < n:
        on_machine, in_job = seq.machine_prev[op], routes.job_prev[op]
        ready = arrival(routes, rules, finish, op)
        waits = finish[on_machine] + (coins >> (op & 15) & 1) > ready
        path[uint32(count)] = op
        count += (
            (waits & (on_machine < n)) | (routes.first_option[op + 1] - routes.first_option[op] > 1) | (not rules.plain)
        )
        if len(routes.part):
            for p in range(routes.first_part[op], routes.first_part[op + 1]):
                if finish[routes.part[p]] + rules.lag[routes.part[p]] == ready:
                    in_job = routes.part[p]
        op = on_machine if waits else in_job
    return count


@inlined
def _last_done_by(seq: Sequences, finish: Ints, node: int, time: int) -> int:
    """Walking from a node: the last one on its machine that is half done by a time, or else the sentinel."""
    n = len(seq.order)
    while node < n and finish[node] - (seq.duration[node] >> 1) > time:
        node = seq.machine_prev[node]
    while True:
        follower = seq.machine_next[node]
        if follower >= n or finish[follower] - (seq.duration[follower] >> 1) > time:
            return node
        node = follower


@inlined
def _near_on(routes: Routes, seq: Sequences, op: int, machine: int) -> int:
    """A node of another machine that is not far from `op`."""
    place = seq.position[op] + 0
    for i in range(place - 1, max(-1, place - 1000), -1):
        other = seq.order[uint32(i)]
        if routes.option_machine[seq.option[other]] == machine:
            return other
    return uint32(len(seq.order) + machine)


@inlined
def _change_machine(
    routes: Routes, rules: Rules, seq: Sequences, times: Times, trial: Trial, odds: Floats, dice: Dice, op: int
) -> int:
    n, finish = len(seq.order), times.finish
    option = routes.first_option[op] + below(dice, routes.first_option[op + 1] - 1 - routes.first_option[op])
    option += option >= seq.option[op]
    ready = arrival(routes, rules, finish, op)
    ready = max(ready, finish[op] - 4 * seq.duration[op])
    time = ready + int(uniform(dice) * (finish[op] - ready))
    after = _last_done_by(seq, finish, _near_on(routes, seq, op, routes.option_machine[option]), time)
    steps = plan_step(trial, 0, op, option, after)
    displaced = seq.machine_next[after] if below(dice, 2) else after
    if displaced < n and uniform(dice) < odds[EXCHANGE]:
        for back in range(routes.first_option[displaced], routes.first_option[displaced + 1]):
            if routes.option_machine[back] == routes.option_machine[seq.option[op]]:
                return plan_step(trial, steps, displaced, back, seq.machine_prev[op])
    return steps


@inlined
def _shift_job(routes: Routes, seq: Sequences, finish: Ints, trial: Trial, dice: Dice, op: int, rival: int) -> int:
    """Let the job of `op` overtake that of `rival` wherever it closely follows it, or drop the other one back."""
    n, steps = len(seq.order), 0
    forward = below(dice, 2)
    lead = routes.job_prev if below(dice, 2) else routes.job_next
    if not forward:
        op = rival
    span = 1 + below(dice, 6)
    for _ in range(span):
        if routes.job_prev[op] >= n or lead is routes.job_next:
            break
        op = routes.job_prev[op]
    if forward:
        for _ in range(span + 1):
            before = seq.machine_prev[op]
            if before < n and finish[before] >= finish[routes.job_prev[op]] - seq.duration[before]:
                steps = plan_step(trial, steps, op, seq.option[op], seq.machine_prev[before])
            op = routes.job_next[op]
            if op >= n:
                break
    else:
        for _ in range(span):
            if routes.job_next[op] < n:
                op = routes.job_next[op]
        for _ in range(span + 1):
            behind = seq.machine_next[op]
            if behind < n and finish[routes.job_prev[behind]] <= finish[op] + seq.duration[op]:
                steps = plan_step(trial, steps, op, seq.option[op], behind)
            op = routes.job_prev[op]
            if op >= n:
                break
    return steps


@inlined
def propose(
    routes: Routes, rules: Rules, seq: Sequences, times: Times, trial: Trial, odds: Floats, dice: Dice, op: int
) -> int:
    """Plan a move that may let `op` end sooner; the number of its steps."""
    n = len(seq.order)
    rival = seq.machine_prev[op]
    if routes.first_option[op + 1] - routes.first_option[op] > 1 and (
        rival >= n or uniform(dice) < odds[OTHER_MACHINE]
    ):
        return _change_machine(routes, rules, seq, times, trial, odds, dice, op)
    if rival >= n:
        return 0
    if uniform(dice) < odds[WHOLE_JOB]:
        return _shift_job(routes, seq, times.finish, trial, dice, op, rival)
    if below(dice, 2):
        while seq.machine_prev[rival] < n and uniform(dice) < odds[FARTHER]:
            rival = seq.machine_prev[rival]
        return plan_step(trial, 0, op, seq.option[op], seq.machine_prev[rival])
    while seq.machine_next[op] < n and uniform(dice) < odds[FARTHER]:
        op = seq.machine_next[op]
    return plan_step(trial, 0, rival, seq.option[rival], op)

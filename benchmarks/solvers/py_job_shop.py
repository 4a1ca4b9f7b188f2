"""PyJobShop on CP-SAT, modelled as in its own flexible job shop example."""

from itertools import pairwise

from ortools.sat.python.cp_model import CpSolver
from pyjobshop import Model
from pyjobshop.solvers.ortools import CPModel

from benchmarks.solvers.cp_sat import search
from benchmarks.solvers.trial import Outcome, Trial, textbook_schedule
from solver import Schedule

WEIGHTS = {
    "makespan": "weight_makespan",
    "total_tardiness": "weight_total_tardiness",
    "mean_flow_time": "weight_total_flow_time",
}


def run(trial: Trial) -> Outcome:
    problem = trial.case.problem
    model = Model()
    machines = [model.add_machine() for _ in problem.machines]
    for job in problem.jobs:
        order = model.add_job(due_date=job.due)
        tasks = [model.add_task(order) for _ in job.operations]
        for task, operation in zip(tasks, job.operations, strict=True):
            for machine, duration in operation.options:
                model.add_mode(task, machines[machine], duration)
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)
    (objective,) = trial.objectives
    model.set_objective(**{WEIGHTS[objective]: 1})

    # Its solve() takes no callback, so its CP-SAT model is solved here, with the same parameters, to get the curve.
    data = model.data()
    translated = CPModel(data)

    def read(engine: CpSolver) -> Schedule:
        modes = zip(data.modes, translated.variables.mode_vars, strict=True)
        chosen = [mode.resources[0] for mode, selected in modes if engine.value(selected)]
        return textbook_schedule(problem, chosen, [engine.value(task.start) for task in translated.variables.task_vars])

    return search(trial, translated.model, read)

"""Makespan on panels of published instances, beside CP-SAT (PyJobShop on the flexible panel)."""

from argparse import Namespace
from pathlib import Path

import numpy as np

from benchmarks.harness.options import comparison_options
from benchmarks.harness.runner import HEADRACE, Runner
from benchmarks.harness.table import Table, count, mean, percent
from benchmarks.instances import published
from benchmarks.instances.case import Case, choose
from benchmarks.solvers.trial import Outcome

Runs = list[tuple[Case, Outcome]]
CHECKPOINTS = (0.5, 2, 10)


def measure(panel: str, cases: list[Case], seconds: float, options: Namespace) -> dict[str, Runs]:
    runner = Runner(options)
    runs = {solver: [] for solver in runner.beside("PyJobShop" if panel == "flexible" else "CP-SAT")}
    columns = [column for solver in runs for column in (solver, "gap", "proven", "seconds")]
    table = Table(f"The {panel} panel, {seconds:g} s, {options.threads} threads", "instance", "best known", *columns)
    for case in cases:
        cells = []
        for solver in runs:
            outcomes = runner.each_seed(solver, case, seconds=seconds)
            runs[solver] += [(case, outcome) for outcome in outcomes]
            value, proven = mean(outcome.value for outcome in outcomes), all(outcome.proven for outcome in outcomes)
            cells += [value, percent(case.gap(value)), proven, mean(outcome.seconds for outcome in outcomes)]
        table.add(case.name, case.best_known, *cells)
    return runs


def summarise(panel: str, runs: dict[str, Runs], seconds: float) -> None:
    checkpoints = [time for time in CHECKPOINTS if time < seconds]
    columns = ["mean gap", "at the best known", "proven", "ahead of Headrace", "mean seconds"]
    table = Table(f"The {panel} panel in sum", "solver", *columns, *(f"gap after {time} s" for time in checkpoints))
    for solver, own in runs.items():
        values = [outcome.value or np.inf for _, outcome in own]
        ahead = count(value < ours.value for value, (_, ours) in zip(values, runs[HEADRACE], strict=True))
        table.add(
            solver,
            percent(mean(case.gap(outcome.value) for case, outcome in own), decimals=3),
            count(value <= case.best_known for value, (case, _) in zip(values, own, strict=True)),
            count(outcome.proven for _, outcome in own),
            None if solver == HEADRACE else ahead,
            mean(outcome.seconds for _, outcome in own),
            *(percent(gap_at(time, own)) for time in checkpoints),
        )


def gap_at(seconds: float, runs: Runs) -> float | None:
    return mean(case.gap(outcome.value_at(seconds)) for case, outcome in runs)


def plot(path: Path, panels: dict[str, dict[str, Runs]]) -> None:
    from benchmarks.harness.plots import plot_gaps

    longest = max(outcome.seconds for runs in panels.values() for _, outcome in runs[HEADRACE])
    times = np.geomspace(min(0.1, longest / 10), longest, 200)
    gaps = {
        panel: {solver: [gap_at(time, own) for time in times] for solver, own in runs.items()}
        for panel, runs in panels.items()
    }
    plot_gaps(path, times, gaps)


def main() -> None:
    parser = comparison_options(__doc__ + " The time limit is 10 s, and 60 s on the large panel.")
    parser.add_argument("panels", nargs="+", choices=published.PANELS)
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the mean gap against time")
    options = parser.parse_args()
    panels = {}
    for panel in options.panels:
        seconds = options.seconds or (60 if panel == "large" else 10)
        panels[panel] = measure(panel, choose(published.panel(panel), options.only), seconds, options)
        summarise(panel, panels[panel], seconds)
    if options.plot:
        plot(options.plot, panels)


if __name__ == "__main__":
    main()

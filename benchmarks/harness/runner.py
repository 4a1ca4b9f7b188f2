"""Runs trials one after another, or recalls them from the saved rows."""

from argparse import Namespace
from dataclasses import asdict
from importlib import import_module

from benchmarks.harness.rows import Rows
from benchmarks.instances.case import Case
from benchmarks.solvers.trial import Outcome, Trial

HEADRACE = "Headrace"
# Imported on use, so that Headrace can be measured without its peers installed.
SOLVERS = {
    HEADRACE: ("headrace", "run"),
    "CP-SAT": ("cp_sat", "run"),
    "CP-SAT enumeration": ("cp_sat", "exact_front"),
    "PyJobShop": ("py_job_shop", "run"),
    "NSGA-II": ("nsga2", "run"),
}


class Runner:
    def __init__(self, options: Namespace) -> None:
        self._options = options
        self._rows = Rows(options.rows, again=options.again)

    def beside(self, peer: str) -> list[str]:
        return [HEADRACE, peer] if self._options.peers else [HEADRACE]

    def each_seed(self, solver: str, case: Case, **settings: object) -> list[Outcome]:
        return [self.once(solver, case, seed=seed, **settings) for seed in self._options.seeds]

    def once(self, solver: str, case: Case, **settings: object) -> Outcome:
        """`settings` are fields of Trial, and win over the options."""
        settings = {"seconds": self._options.seconds, "threads": self._options.threads} | settings
        if solver == HEADRACE:
            settings["parameters"] = dict(self._options.overrides) | settings.get("parameters", {})
        trial = Trial(case, **settings)
        module, function = SOLVERS[solver]

        def measure() -> dict:
            return asdict(getattr(import_module(f"benchmarks.solvers.{module}"), function)(trial))

        of = vars(trial) | {"solver": solver, "case": case.name, "seconds": float(trial.seconds)}
        return Outcome(**self._rows.recall(of, measure, peer=solver != HEADRACE))

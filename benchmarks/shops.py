"""Total tardiness in machine shops with every rule. The time limit is 5 s up to 40 orders, and 30 s above."""

from benchmarks.harness.options import run_options
from benchmarks.harness.runner import HEADRACE, Runner
from benchmarks.harness.table import Table, mean, percent
from benchmarks.instances import generated, published
from benchmarks.instances.case import Case, choose

# What hill climbing over the order in which whole jobs are inserted reaches. The first is also the optimum.
JOB_ORDER_SEARCH = {"shops/machine-shop-40.json": 2224.25, "shops/machine-shop-200.json": 130549.5}


def main() -> None:
    parser = run_options(__doc__)
    parser.add_argument("--orders", type=int, nargs="*", default=[40, 100, 200], help="a generated shop of each size")
    options = parser.parse_args()
    runner = Runner(options)
    cases = [published.case(file, tardiness) for file, tardiness in JOB_ORDER_SEARCH.items()]
    cases += [Case.from_json(generated.machine_shop(orders, seed)) for seed, orders in enumerate(options.orders, 1)]

    columns = ["first schedule", "best", "lower bound", "job-order search", "gap to it", "last gain at, s", "moves/s"]
    table = Table(f"Total tardiness in minutes, {options.threads} threads", "shop", "operations", "limit, s", *columns)
    for case in choose(cases, options.only):
        seconds = options.seconds or (5 if len(case.problem.jobs) <= 40 else 30)
        outcomes = runner.each_seed(HEADRACE, case, seconds=seconds, objectives=("total_tardiness",))
        best = mean(outcome.value for outcome in outcomes)
        table.add(
            case.name,
            case.problem.operation_count,
            seconds,
            mean(outcome.curve[0][1] for outcome in outcomes),
            best,
            outcomes[0].lower_bound,
            case.best_known,
            percent(case.gap(best)),
            mean(outcome.curve[-1][0] for outcome in outcomes),
            round(mean(outcome.moves_per_second for outcome in outcomes)),
        )


if __name__ == "__main__":
    main()

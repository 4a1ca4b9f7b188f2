"""The main job through HTTP, embedded and on Postgres with Redis: upload, solve, check, restart, and fetch again."""

import json
from functools import partial
from pathlib import Path

from benchmarks.harness import service
from benchmarks.harness.options import run_options
from benchmarks.instances import published
from benchmarks.instances.case import Case

MODES = {"embedded": service.embedded, "Postgres": service.on_servers}


def measure(mode: str, keep: Path | None, case: Case, fields: dict) -> dict:
    with MODES[mode]() as stack:
        serving = stack.serve()
        instance_id = service.upload(stack, case)
        run = service.ended(stack, service.post(stack, "/v1/runs", {"instance_id": instance_id, **fields}))
        schedule = service.checked_schedule(stack, run)
        serving.stop()
        stack.serve()
        if keep:
            keep.mkdir(parents=True, exist_ok=True)
            (keep / f"{case.name}.json").write_text(json.dumps(stack.get(f"/v1/instances/{instance_id}/definition")))
            (keep / f"{case.name}-{mode}-{fields['seed']}.json").write_text(json.dumps(schedule))
        return {
            "instance": case.name,
            "best known": case.best_known,
            "makespan": schedule["objectives"]["makespan"],
            "solve seconds": run["solve_seconds"],
            "same after a restart": service.checked_schedule(stack, run) == schedule,
        }


def main() -> None:
    parser = run_options(__doc__, seconds=10)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the instances and schedules here")
    parser.set_defaults(only=["ft10", "la21"])
    options = parser.parse_args()
    for mode in MODES:
        service.tabulate(
            f"Through HTTP, {mode}", options, published.every_panel(), partial(measure, mode, options.keep)
        )


if __name__ == "__main__":
    main()

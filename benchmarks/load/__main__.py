from functools import partial

from benchmarks import load
from benchmarks.harness import service
from benchmarks.harness.options import row_options
from benchmarks.harness.rows import Rows
from benchmarks.harness.table import print_records
from benchmarks.load import database, kills, latency, polling
from benchmarks.load.cluster import Cluster

PARTS = {"kills": kills, "polling": polling, "latency": latency, "database": database}


def measure(part: str, share: float) -> dict:
    with service.on_servers() as stack:
        return {"records": PARTS[part].measure(Cluster(stack), share)}


def main() -> None:
    parser = row_options(load.__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=list(PARTS), help="the parts to run")
    parser.add_argument("--share", type=float, default=1, help="of each count and duration: 0.1 is a quick try")
    options = parser.parse_args()
    rows = Rows(options.rows, again=options.again)
    for part in options.only:
        measured = rows.recall({"load": part, "share": float(options.share)}, partial(measure, part, options.share))
        print_records(PARTS[part].TITLE, measured["records"])


main()

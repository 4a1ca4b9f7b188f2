"""Upload a file to Headrace, wait for its schedule, and save that as CSV.

    python examples/client.py orders.csv schedule.csv time_unit=minute

Further arguments are the upload's query. HEADRACE_URL and HEADRACE_KEY say where the service is, and who asks.
"""

import os
import sys
import time
import uuid
from pathlib import Path

import httpx

RUN = {"objectives": ["makespan"], "time_limit_seconds": 10, "stall_seconds": 1}


def ask(client, method, path, **request):
    """Send a request until the service can answer it. Its Idempotency-Key makes repeating it safe."""
    headers = {"Idempotency-Key": str(uuid.uuid4())}
    for _ in range(30):
        try:
            answer = client.request(method, path, headers=headers, **request)
        except httpx.TransportError:
            time.sleep(2)
            continue
        if answer.is_success:
            return answer
        if answer.status_code not in (429, 503):
            sys.exit(f"{answer.status_code}: {answer.json()['detail']}")
        time.sleep(int(answer.headers.get("Retry-After", 2)))
    sys.exit(f"Gave up on {method} {path}: the service is away or busy.")


def main(source, target, *query):
    url, key = os.environ.get("HEADRACE_URL", "http://127.0.0.1:8000"), os.environ.get("HEADRACE_KEY")
    with httpx.Client(base_url=url, headers={"X-API-Key": key} if key else {}, timeout=90) as client:
        options = dict(pair.split("=", 1) for pair in query)
        instance = ask(client, "POST", "/v1/instances", params=options, content=Path(source).read_bytes()).json()
        for warning in instance["warnings"]:
            print("Warning:", warning, file=sys.stderr)

        run = ask(client, "POST", "/v1/runs", json={"instance_id": instance["id"], **RUN}).json()
        while run["status"] in ("queued", "running"):
            run = ask(client, "GET", f"/v1/runs/{run['id']}", params={"wait": 60}).json()
        if run["status"] != "succeeded":
            sys.exit(f"The run has ended as {run['status']}. {run['error'] or ''}")

        schedule = ask(client, "GET", f"/v1/runs/{run['id']}/schedule", params={"format": "csv"})
        Path(target).write_bytes(schedule.content)
        print(f"Saved {target}: makespan {run['best']['makespan']}")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])

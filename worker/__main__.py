"""One worker process, as `headrace worker` starts it: python -m worker PARENT_PID CONCURRENCY."""

import signal
import sys

from app.loading import loading_for_good

if __name__ == "__main__":
    # Until there is something to save, Ctrl-C may end the process without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    with loading_for_good():
        from worker.process import work

    # The parent writes once the database is ready. One that died before has written nothing.
    if sys.stdin.read():
        work(parent=int(sys.argv[1]), concurrency=int(sys.argv[2]))

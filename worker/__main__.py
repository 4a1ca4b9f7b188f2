"""One worker process, as `headrace worker` starts it: python -m worker PARENT_PID CONCURRENCY."""

import signal
import sys

if __name__ == "__main__":
    # Until there is something to save, Ctrl-C may end the process without a traceback.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    from worker.process import work

    work(parent=int(sys.argv[1]), concurrency=int(sys.argv[2]))

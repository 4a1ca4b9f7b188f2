import os
import subprocess
import sys

from tests.support.waiting import PATIENCE


def test_a_worker_whose_parent_never_lets_it_begin_touches_nothing(tmp_path):
    command = [sys.executable, "-m", "worker", str(os.getpid()), "1"]
    environment = os.environ | {"HEADRACE_DATA_DIR": str(tmp_path / "data")}
    subprocess.run(command, stdin=subprocess.DEVNULL, env=environment, timeout=PATIENCE, check=True)
    assert not (tmp_path / "data").exists()

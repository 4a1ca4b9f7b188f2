import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from app.limits import Limits
from tests.support.files import fault, read, workbook

ROWS = [["job", "machine", "duration"], *[["A", "saw", 1]] * 4]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on address space")
def test_files_past_a_limit_are_refused_quickly_under_a_memory_cap():
    command = [sys.executable, "-m", "tests.app.formats.oversized"]
    done = subprocess.run(command, cwd=Path(__file__).parents[3], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
    for name, (seconds, message) in json.loads(done.stdout).items():
        assert re.search("limit|more than|at most|size mismatch", message or ""), (name, message)
        assert seconds < 20, name


@pytest.mark.parametrize(
    "content",
    [
        "job,machine,duration\n" + "A,saw,1\n" * 4 + "Total,,4",
        workbook({"Plan": ROWS}),
        "1 1\n0 1 0 1 0 1 0 1",
        "1 1 1\n4 1 1 1 1 1 1 1 1 1 1 1 1",
        "2 2 0 0 0 0\n5 5\n5 5\n1 2\n2 1",
    ],
    ids=["csv", "xlsx", "orlib", "fjs", "taillard"],
)
def test_the_limit_on_operations_is_exact(content):
    assert read(content, limits=Limits(max_operations=4)).shop.operation_count == 4
    assert "HEADRACE_MAX_OPERATIONS" in fault(content, limits=Limits(max_operations=3)).message

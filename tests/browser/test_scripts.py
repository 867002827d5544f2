"""The logic of the scripts in assets/, which Node tests without a browser."""

import shutil
import subprocess
from pathlib import Path

from tests.conftest import need


def test_the_scripts_pass_their_unit_tests():
    need(shutil.which("node"), "Node.js")
    files = sorted((Path(__file__).parent / "unit").glob("*.test.js"))
    assert files
    result = subprocess.run(["node", "--test", *files], capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr

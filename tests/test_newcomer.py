"""The manual's example of a new analysis, added to a copy of the code just as it says."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
VISIT = """
import app
from click.testing import CliRunner
from netcore.cli import main
from tests.replies import words
from tests.web import Client

client = Client(app.server)
print(words(client.ask("/gearing", above=0)))
print(client.http.get("/download/table?_page=/gearing&_table=gearing").text)
print(CliRunner().invoke(main, ["gearing", "boe-1985-2009"]).stderr)
"""


def test_an_analysis_with_a_page_and_a_command_edits_two_lists(tmp_path):
    for folder in ("netcore", "pages", "components", "server", "assets", "data"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "app.py", tmp_path)
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    for name, code in re.findall(r"```py\n# (\S+)\n(.*?)```", manual, re.DOTALL):
        assert not (tmp_path / name).exists()
        (tmp_path / name).write_text(code, encoding="utf-8")
    for name in ("pages/__init__.py", "netcore/cli/__init__.py"):
        code = (tmp_path / name).read_text(encoding="utf-8")
        code = code.replace('    "crises",\n', '    "crises",\n    "gearing",\n')
        (tmp_path / name).write_text(code, encoding="utf-8")
    settings = {"PYTHONPATH": str(ROOT), "KNOCKON_HOST": "127.0.0.1", "PYTHONUTF8": "1"}
    done = subprocess.run(
        [sys.executable, "-c", VISIT],
        cwd=tmp_path,
        env=os.environ | settings,
        capture_output=True,
        encoding="utf-8",
    )
    assert "Lending is over 0 times capital for 18 systems." in done.stdout, done.stderr
    assert "id,name,capital,lending,gearing,basis" in done.stdout
    assert "--assume-capital 10" in done.stdout

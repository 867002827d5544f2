"""Installed outside the checkout, the command serves the pages with their styles and data."""

import shutil
import subprocess
import sys

import pytest

from benchmarks.processes import ROOT, Visitor, free_port, running, wait_for
from tests.conftest import need
from tests.replies import until, words
from tests.tiers import slow


def pip(*arguments):
    subprocess.run(
        [
            sys.executable,
            "-m",
            "pip",
            "--quiet",
            "--disable-pip-version-check",
            *map(str, arguments),
        ],
        check=True,
    )


@pytest.mark.parametrize("source", ["wheel", slow("git")])
def test_an_installed_copy_serves_its_pages(tmp_path, home, source):
    need(shutil.which("git") and (ROOT / ".git").exists(), "git")
    target, port = tmp_path / "site", free_port()
    if source == "wheel":
        pip("wheel", "--no-deps", "--no-build-isolation", "--wheel-dir", tmp_path, ROOT)
    pip(
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        target,
        next(tmp_path.glob("*.whl"), f"git+{ROOT.as_uri()}"),
    )
    assert {path.name.split("-")[0] for path in target.iterdir()} == {"netcore", "knockon", "bin"}
    assert (target / "netcore/py.typed").exists()
    start = (
        f"import netcore.cli as cli; assert cli.__file__.startswith({str(target)!r}); cli.main()"
    )
    with running(
        [sys.executable, "-c", start, "--port", port, "--no-browser"], {"home": home}, target
    ) as process:
        wait_for(f"http://127.0.0.1:{port}/healthz", process)
        visitor = Visitor(f"http://127.0.0.1:{port}")
        assert "--ink" in visitor.session.get(f"{visitor.address}/assets/theme.css").text
        assert "Most systemic" in visitor.session.get(f"{visitor.address}/download/briefing").text
        assert "7 more systems" in words(visitor.ask("/cascade", {"trigger": "IT"}))
        assert "least certain" in words(
            until(lambda: visitor.ask("/policy", {"tab": "uncertainty", "draws": 2}))
        )

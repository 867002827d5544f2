"""Sets Knockon up in `.venv` and runs it. It needs nothing but Python 3.11 or later.

python run.py            opens the dashboard
python run.py test       runs the tests; further words go to pytest
python run.py cascade …  runs any other `knockon` command
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]


def install(requirements: str) -> None:
    """Only when the pins have changed, or the folder has moved, since the last success."""
    pins = b"".join((ROOT / name).read_bytes() for name in (requirements, "pyproject.toml"))
    digest = hashlib.sha256(pins + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"{requirements}.done"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print("Setting up .venv. The first time takes a few minutes.", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    if not PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
        venv.create(ENVIRONMENT, with_pip=True, clear=True, symlinks=os.name != "nt")
    for words in (["-r", requirements], ["--no-deps", "--editable", "."]):
        if subprocess.run([*pip, "install", *words], cwd=ROOT, stdout=sys.stderr).returncode:
            sys.exit("The set-up failed: see pip's message above. Run the command again to retry.")
    stamp.write_text(digest)


def main(words: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Knockon needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    testing = words[:1] == ["test"]
    install("requirements-test.txt" if testing else "requirements.txt")
    if testing:
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *(words[1:] or ON_ALL_CORES)]
    else:
        command = [str(PYTHON), "-m", "netcore", *words]
    if os.name == "nt":  # it has no true exec
        sys.exit(subprocess.call(command))
    os.execv(PYTHON, command)


if __name__ == "__main__":
    main(sys.argv[1:])

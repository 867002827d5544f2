"""A Western Windows has the code page 1252 and ends its lines with CR LF."""

import ast
import os
import shutil
import subprocess
import sys

import pytest

import netcore
from benchmarks.processes import ROOT
from netcore.io.parts import read_stored
from netcore.paths import bundled_folder
from tests.conftest import need

SOURCE = ("netcore", "server", "pages", "components")


def in_a_code_page(*words):
    """Redirected streams are in 1252. Files are in ASCII, where the system allows that."""
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    settings = os.environ | locale | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "netcore", *words]
    done = subprocess.run(command, cwd=ROOT, env=settings, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode("utf-8")


def test_redirected_help_keeps_its_greek():
    assert "λ" in in_a_code_page("cascade", "--help")


def test_an_import_keeps_names_that_the_code_page_lacks(tmp_path):
    path = tmp_path / "claims.csv"
    path.write_bytes("lender,borrower,amount\r\nŁódź,Τράπεζα,5\r\nΤράπεζα,Łódź,2\r\n".encode())
    assert "Τράπεζα" in in_a_code_page("import", path, "--name", "mine")
    assert set(netcore.load("mine").labels.values()) == {"Łódź", "Τράπεζα"}


def leans_on_the_locale(call):
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    options = {option.arg: option.value for option in call.keywords}
    if "encoding" in options:
        return False
    if name in ("read_text", "write_text", "TextIOWrapper"):
        return len(call.args) < (1 if name == "read_text" else 2)
    if name in ("open", "fdopen"):
        given = [*call.args[:2], *filter(None, [options.get("mode")])]
        modes = [word.value for word in given if isinstance(word, ast.Constant)]
        is_built_in = isinstance(call.func, ast.Name)
        return not any("b" in str(mode) for mode in modes) and (is_built_in or bool(modes))
    return name in ("run", "Popen", "check_output") and "text" in options


@pytest.mark.parametrize(
    "code", ["open(p)", "p.open('w')", "p.read_text()", "p.write_text(t)", "run(c, text=True)"]
)
def test_the_check_knows_a_call_that_leans_on_the_locale(code):
    assert leans_on_the_locale(ast.parse(code).body[0].value)


def test_no_file_or_process_is_read_or_written_in_the_locale_s_encoding():
    paths = [*ROOT.glob("*.py"), *(path for name in SOURCE for path in (ROOT / name).rglob("*.py"))]
    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    leaning = [
        f"{path.relative_to(ROOT)}:{call.lineno}"
        for path, text in texts.items()
        if any(sign in text for sign in ("open(", "_text(", "TextIOWrapper", "subprocess"))
        for call in ast.walk(ast.parse(text))
        if isinstance(call, ast.Call) and leans_on_the_locale(call)
    ]
    assert not leaning


def test_bundled_data_keep_their_version_with_windows_s_line_ends(tmp_path):
    folder = shutil.copytree(bundled_folder() / "imf-2007", tmp_path / "imf-2007")
    for path in folder.iterdir():
        path.write_bytes(path.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert read_stored(folder).content_hash == netcore.load("imf-2007").content_hash


def test_git_for_windows_checks_out_the_same_bytes(tmp_path):
    need(shutil.which("git") and (ROOT / ".git").exists(), "git")
    names = [".ci/run", "requirements.txt", "data/imf-2007/exposures.csv"]
    git = ["git", "-c", "core.autocrlf=true", "checkout-index", f"--prefix={tmp_path}/"]
    subprocess.run([*git, *names], cwd=ROOT, check=True)
    assert not [name for name in names if b"\r" in (tmp_path / name).read_bytes()]

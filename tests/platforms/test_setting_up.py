"""`run.py`, and the bundles that it installs with no network."""

import ast
import hashlib
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tomllib
import venv
import zipfile

import pytest
from packaging.requirements import Requirement

import bundle
import run
from bundle import PLATFORMS

ROOT = run.ROOT


def wheel(folder, name, *needs, version="1.0", tag="py3-none-any", files=None):
    path = folder / f"{name}-{version}-{tag}.whl"
    about = f"{name}-{version}.dist-info"
    lines = [f"Name: {name}", f"Version: {version}", *(f"Requires-Dist: {x}" for x in needs)]
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(f"{about}/METADATA", "\n".join(["Metadata-Version: 2.1", *lines]))
        archive.writestr(f"{about}/WHEEL", f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {tag}")
        archive.writestr(f"{about}/RECORD", "")
        for member, text in (files or {}).items():
            archive.writestr(member, text)
    return path


def test_an_old_python_can_read_the_script_and_so_be_told():
    tree = ast.parse((ROOT / "run.py").read_bytes(), feature_version=(3, 7))
    assert tree.body[1].module == "__future__"


def test_a_folder_with_an_accent_serves_in_any_locale(tmp_path, monkeypatch):
    """An editable install leaves a file there that stops Python 3.11 from starting."""
    checkout = tmp_path / "Álvaro"
    checkout.mkdir()
    (checkout / "hers.py").touch()
    monkeypatch.setattr(run, "ROOT", checkout)
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    run.point_at_checkout(tmp_path / "env")
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    command = [run.python_in(tmp_path / "env"), "-c", "import hers"]
    done = subprocess.run(command, env=os.environ | locale, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.skipif(os.name == "nt", reason="Windows has a batch file instead")
def test_the_environment_has_the_command_that_an_install_would_give(tmp_path):
    environment = tmp_path / "Álvaro's files" / "env"
    run.create(environment, with_pip=False)
    run.write_command(environment)
    (tmp_path / "netcore.py").write_text("import sys; print(sys.argv[1:])")
    command = [environment / "bin/knockon", "cascade", "two words"]
    done = subprocess.run(command, env={"PYTHONPATH": str(tmp_path)}, capture_output=True)
    assert done.stdout == b"['cascade', 'two words']\n"


def test_markers_are_judged_for_the_target():
    windows = bundle.pins_for(PLATFORMS["windows"], "3.13")
    linux = bundle.pins_for(PLATFORMS["linux"], "3.11")
    assert "tzdata" in windows and "tzdata" not in linux
    assert "gunicorn" in linux and "gunicorn" not in windows
    assert "async-timeout" in linux and "async-timeout" not in windows  # for 3.11.2
    assert windows["numpy"] != linux["numpy"]


@pytest.mark.parametrize(
    ("target", "python", "has_wheel"),
    [
        (PLATFORMS["windows"], "3.14", True),
        (PLATFORMS["linux-arm"], "3.11", True),
        (PLATFORMS["macos"], "3.13", True),
        (PLATFORMS["macos-14"], "3.13", False),
        (PLATFORMS["macos-intel"], "3.13", False),
        (bundle.Platform("win32", "ARM64"), "3.13", False),
        (PLATFORMS["windows"], "3.15", False),
    ],
)
def test_infomap_is_required_only_where_it_has_a_wheel(target, python, has_wheel):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (declared,) = (Requirement(x) for x in project["dependencies"] if x.startswith("infomap"))
    assert bundle.applies(declared, target, python) == has_wheel
    assert ("infomap" in bundle.pins_for(target, python)) == has_wheel


def test_a_bundle_is_checked_against_what_its_wheels_need_there(tmp_path):
    wheels = [
        wheel(tmp_path, "knockon", "a[fast]>=1", "b>=2", "dash-cytoscape", "t; extra == 'test'"),
        wheel(tmp_path, "a", "c; sys_platform == 'win32'", "d; extra == 'fast'"),
        wheel(tmp_path, "b", "e; sys_platform == 'linux'"),
        wheel(tmp_path, "dash_cytoscape", tag="cp311-cp311-linux_x86_64"),
    ]
    assert bundle.faults(wheels, PLATFORMS["windows"], "3.12") == [
        "a needs c, which is not there",
        "a needs d, which is not there",
        "dash-cytoscape was built for this machine alone",
        "knockon needs b>=2, and not 1.0",
    ]


def test_a_bundle_that_fails_leaves_nothing_and_none_replaces_a_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(run, "pip", lambda *_: sys.exit("The set-up failed."))
    with pytest.raises(SystemExit, match="failed"):
        bundle.main(["windows", "--output", str(tmp_path / "new")])
    assert not (tmp_path / "new").exists()
    (tmp_path / "hers.csv").touch()
    with pytest.raises(SystemExit):
        bundle.main(["windows", "--output", str(tmp_path)])
    assert (tmp_path / "hers.csv").exists()


@pytest.fixture
def small_bundle(tmp_path):
    """For this machine. Its pip only says what it was asked."""
    folder = tmp_path / "bundle"
    (folder / "wheels").mkdir(parents=True)
    shutil.copy(ROOT / "run.py", folder)
    echo = {"pip/__init__.py": "", "pip/__main__.py": "import sys; print(*sys.argv[1:])"}
    wheels = [wheel(folder / "wheels", "pip", files=echo), wheel(folder / "wheels", "knockon")]
    hashes = {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in wheels}

    def started(**machine):
        manifest = {"machine": run.this_machine() | machine, "wheels": hashes}
        (folder / run.MANIFEST).write_text(json.dumps(manifest), encoding="utf-8")
        command = [sys.executable, folder / "run.py", "--version"]
        return subprocess.run(command, capture_output=True, encoding="utf-8").stderr

    return started, wheels[1]


def test_the_manual_in_a_bundle_has_every_page_that_it_links_to(tmp_path, monkeypatch):
    monkeypatch.setattr(bundle, "gather", lambda platform, python, wheels: wheels.mkdir())
    monkeypatch.setattr(bundle, "faults", lambda *_: [])
    bundle.make(PLATFORMS["windows"], "3.13", tmp_path)
    assert [path.name for path in (tmp_path / "data").iterdir()] == ["README.md"]
    for page in tmp_path.rglob("*.md"):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_a_bundle_installs_once_and_asks_no_index(small_bundle):
    started, knockon = small_bundle
    said = started()
    assert "--no-index" in said and str(knockon) in said
    assert "--no-index" not in started()


@pytest.mark.skipif(os.name == "nt", reason="A script stands for its launcher")
def test_it_sets_up_again_when_the_python_behind_the_launcher_has_gone(small_bundle):
    started, knockon = small_bundle
    started()
    launcher = run.python_in(knockon.parent.parent / ".venv")
    launcher.unlink()
    launcher.write_text("#!/bin/sh\necho No Python at C:/Python312 >&2; exit 103\n")
    launcher.chmod(0o755)
    said = started()
    assert "--no-index" in said and "No Python" not in said


def test_the_microsoft_stores_python_takes_a_bundle_and_is_warned_of(monkeypatch, capsys):
    run.warn_of_store_python()
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\Python.3.13_x64")
    monkeypatch.setattr(sys, "executable", "an alias that cannot be opened")
    monkeypatch.delattr(os, "confstr", raising=False)
    assert run.this_machine()["system"] == "win32"
    monkeypatch.setenv("KNOCKON_HOME", "C:/knockon-data")
    run.warn_of_store_python()
    assert not capsys.readouterr().err
    monkeypatch.delenv("KNOCKON_HOME")
    run.warn_of_store_python()
    assert "Set KNOCKON_HOME" in capsys.readouterr().err


def test_an_office_that_sends_packages_to_the_profile_is_overruled(tmp_path, monkeypatch):
    commands = []
    monkeypatch.setattr(run, "_relayed", lambda command, _: (commands.append(command), ""))
    run.pip(tmp_path, ["--isolated", "install", "a"])
    run.pip(tmp_path, ["download", "a"])
    assert ["--no-user" in command for command in commands] == [True, False]


def test_a_wrong_or_incomplete_bundle_is_named(small_bundle):
    started, knockon = small_bundle
    assert "is for Python 3.99 on Windows (AMD64), and this is Python" in started(
        python="3.99", system="win32", processor="AMD64"
    )
    assert "99.0 or later" in started(release="99.0")
    knockon.write_bytes(knockon.read_bytes()[:-1])
    assert f"{knockon.name} is damaged" in started()
    knockon.unlink()
    assert f"{knockon.name} is missing" in started()
    assert not (knockon.parent.parent / ".venv").exists()


def test_windows_on_arm_takes_the_x64_python_and_its_bundle(monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "ARM64")
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: "win-arm64")
    with pytest.raises(SystemExit, match="64-bit"):
        run.install_from_index("requirements.txt")
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: "win-amd64")
    monkeypatch.setattr(sys, "platform", "win32")
    assert run.this_machine()["processor"] == PLATFORMS["windows"].processor


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ("ProxyError(OSError('Tunnel connection failed: 407 Proxy", "wants a sign-in"),
        ("ProxyError('Cannot connect to proxy.', NewConnectionError(", "Check HTTPS_PROXY"),
        ("NewConnectionError(...)\nNo matching distribution found", "install from a bundle"),
        ("No matching distribution found for orjson", "has no wheel"),
        ("does not have Windows Long Path support enabled", "too long for Windows"),
        ("[SSL: CERTIFICATE_VERIFY_FAILED]\nNo matching distribution", "set PIP_CERT"),
    ],
)
def test_a_failed_set_up_names_its_cause(tmp_path, monkeypatch, said, cause):
    monkeypatch.setattr(run, "_relayed", lambda *_: (1, said))
    with pytest.raises(SystemExit, match=cause):
        run.pip(tmp_path, ["install"])


def test_an_old_pip_is_given_the_certificates_that_the_machine_trusts(tmp_path, monkeypatch):
    def old_pip(command, settings):
        return (0, "") if "PIP_CERT" in settings else (1, "[SSL: CERTIFICATE_VERIFY_FAILED]")

    monkeypatch.setattr(run, "_relayed", old_pip)
    monkeypatch.setenv("PIP_CERT", "her-own-choice.pem")
    with pytest.raises(SystemExit):
        run.pip(tmp_path, ["install"])
    monkeypatch.delenv("PIP_CERT")
    run.pip(tmp_path, ["install"])
    assert (tmp_path / "certificates.pem").exists()


@pytest.mark.slow
def test_a_real_bundle_runs_the_main_job_with_the_index_switched_off(tmp_path):
    here = run.this_machine()
    names = [
        name
        for name, target in PLATFORMS.items()
        if not run.wrong_machine({"machine": {**vars(target), "python": here["python"]}})
    ]
    folder = tmp_path / "Álvaro"
    making = [sys.executable, ROOT / "run.py", "bundle", names[0], "--output", folder]
    subprocess.run(making, check=True)
    settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    for words in (
        ["import", ROOT / "tests/cases/quarters/to-2026Q2.xlsx", "--name", "banks"],
        ["report", "banks", "--output", "briefing.docx"],
    ):
        command = [sys.executable, folder / "run.py", *words]
        subprocess.run(command, cwd=tmp_path, env=settings | {"PIP_NO_INDEX": "1"}, check=True)
    assert zipfile.is_zipfile(tmp_path / "briefing.docx")

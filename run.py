"""Sets Knockon up in `.venv` and runs it. It needs nothing but Python 3.11 or later.

python run.py                  opens the dashboard
python run.py test             runs the tests; further words go to pytest
python run.py bundle windows   makes a folder that installs on a machine with no network
python run.py cascade ...      runs any other `knockon` command

An older Python must be able to read this file, so that it can be told that it is too old.
"""

from __future__ import annotations

import hashlib
import json
import os
import platform
import re
import signal
import subprocess
import sys
import sysconfig
import tempfile
import venv
from pathlib import Path
from shlex import quote

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
MANIFEST = "wheels/bundle.json"
ON_ALL_CORES = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]
SYSTEMS = {"win32": "Windows", "darwin": "macOS", "linux": "Linux"}

_UNTRUSTED = "CERTIFICATE_VERIFY_FAILED"
_CAUSES = {
    _UNTRUSTED: (
        "The package index's certificate is not trusted, as happens behind an office proxy. Ask "
        "for the proxy's certificate, and set PIP_CERT to its file."
    ),
    "Tunnel connection failed: 407": (
        "The proxy wants a sign-in. Set HTTPS_PROXY to http://NAME:PASSWORD@PROXY:PORT, or "
        "PIP_INDEX_URL to your office's own package index."
    ),
    "ProxyError": "The proxy cannot be reached, or refused. Check HTTPS_PROXY.",
    "Long Path|WinError 206": (
        "A path is too long for Windows. Move this folder to a short one, such as C:\\knockon."
    ),
    "No space left|WinError 112": "The disk is full. Knockon needs about 1 GB.",
    "WinError (5|32)]": "A file in .venv is in use. Stop any Knockon that is running.",
    "NewConnectionError|NameResolutionError|ConnectTimeoutError": (
        "The package index cannot be reached. Behind a proxy, set HTTPS_PROXY. With no network, "
        "install from a bundle."
    ),
    "No matching distribution|Failed (building|to build)|metadata-generation-failed": (
        "A library that pip names above has no wheel for that Python and system, or the package "
        "index lacks it. Python 3.11 to 3.14 have them all."
    ),
}
"""What pip's messages mean, the most telling first."""


def python_in(environment: Path) -> Path:
    return environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def starts(environment: Path, *words: str) -> bool:
    """On Windows its python.exe is a launcher, which stays when the Python behind it is removed."""
    command = [str(python_in(environment)), *words]
    try:
        return not subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode
    except OSError:
        return False


def is_bundle() -> bool:
    return not (ROOT / "pyproject.toml").exists()


def set_up(pins: str) -> None:
    """Only if, since the last success, the pins have changed, the folder moved or Python gone."""
    digest = hashlib.sha256((ROOT / pins).read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"{Path(pins).name}.done"
    is_done = stamp.exists() and stamp.read_bytes() == digest.encode()
    if is_done and starts(ENVIRONMENT, "-S", "-c", "pass"):
        return
    print("Setting up .venv. The first time takes a few minutes.", file=sys.stderr, flush=True)
    if is_bundle():
        install_from_bundle()
    else:
        install_from_index(pins)
    stamp.write_bytes(digest.encode())


def install_from_index(pins: str) -> None:
    if sysconfig.get_platform() in ("win32", "win-arm64"):
        sys.exit(
            "Knockon's libraries are not all made for this kind of Python. Install the one that "
            "python.org calls 'Windows installer (64-bit)', which runs on ARM too, and use that."
        )
    if not starts(ENVIRONMENT, "-m", "pip", "--version"):
        create(ENVIRONMENT, with_pip=True)
    pip(ENVIRONMENT, ["install", "-r", str(ROOT / pins)])
    point_at_checkout(ENVIRONMENT)
    write_command(ENVIRONMENT)


def point_at_checkout(environment: Path) -> None:
    """So that its Python imports `netcore` from any folder, as after an editable install.

    That would write the path as UTF-8, and Python 3.11 reads it in the locale's encoding: under
    a folder such as Álvaro it then cannot start. An escaped path reads the same in any encoding.
    """
    line = f"import os, sys; sys.path.append(os.fsdecode({bytes(ROOT)!r}))\n"
    for pattern in ("Lib/site-packages", "lib/python*/site-packages"):
        for packages in environment.glob(pattern):
            (packages / "knockon-checkout.pth").write_bytes(line.encode("ascii"))


def write_command(environment: Path) -> None:
    """The `knockon` command that an install would give, for scripts and scheduled tasks."""
    python = python_in(environment)
    if os.name == "nt":
        python.with_name("knockon.cmd").write_bytes(b'@"%~dp0python.exe" -P -m netcore %*\r\n')
        return
    command = python.with_name("knockon")
    command.write_bytes(os.fsencode(f'#!/bin/sh\nexec {quote(str(python))} -P -m netcore "$@"\n'))
    command.chmod(0o755)


def install_from_bundle() -> None:
    try:
        manifest = json.loads((ROOT / MANIFEST).read_bytes())
        fault = wrong_machine(manifest) or missing_wheels(manifest["wheels"])
    except (ValueError, KeyError, TypeError):
        fault = f"This bundle is damaged: {MANIFEST} cannot be read. Copy the whole folder again."
    if fault:
        sys.exit(fault)
    # The bundle has its own pip, since Debian's Python comes without one.
    create(ENVIRONMENT, with_pip=False)
    wheels = [str(ROOT / "wheels" / name) for name in manifest["wheels"]]
    own_pip = next(wheel for wheel in wheels if Path(wheel).name.startswith("pip-"))
    offline = ["--isolated", "install", "--no-index", "--no-deps", "--ignore-installed"]
    pip(ENVIRONMENT, [*offline, *wheels], {"PYTHONPATH": own_pip})


def this_machine() -> dict[str, str]:
    """As a bundle describes its own. `release` is that of macOS, or of Linux's C library."""
    processor = platform.machine()
    # Elsewhere `libc_ver` reads python.exe, and the Microsoft Store's cannot be opened.
    release = platform.libc_ver()[1] if sys.platform == "linux" else platform.mac_ver()[0]
    if sys.platform == "win32":  # on ARM it runs an x64 Python too, and that is what counts
        processor = {"win-amd64": "AMD64", "win-arm64": "ARM64"}.get(
            sysconfig.get_platform(), "x86"
        )
    return {
        "system": sys.platform,
        "processor": processor,
        "python": ".".join(map(str, sys.version_info[:2])),
        "release": release,
    }


def wrong_machine(manifest: dict) -> str:
    def described(machine: dict[str, str]) -> str:
        system = SYSTEMS.get(machine["system"], machine["system"])
        return f"Python {machine['python']} on {system} ({machine['processor']})"

    def numbers(release: str) -> list[int]:
        return [int(number) for number in re.findall(r"\d+", release)]

    meant = manifest["machine"]
    here = this_machine()
    if described(meant) != described(here):
        return (
            f"This bundle is for {described(meant)}, and this is {described(here)}. Run it with "
            "that Python, or make a bundle for this one: see docs/installing.md."
        )
    if numbers(here["release"]) < numbers(meant["release"]):
        what = "macOS" if meant["system"] == "darwin" else "glibc"
        return (
            f"This bundle needs {what} {meant['release']} or later, and this machine has "
            f"{here['release'] or 'none'}. See docs/installing.md for the other bundles."
        )
    return ""


def missing_wheels(hashes: dict[str, str]) -> str:
    faults = []
    for name, expected in hashes.items():
        path = ROOT / "wheels" / name
        if not path.is_file():
            faults.append(f"  wheels/{name} is missing")
        elif hashlib.sha256(path.read_bytes()).hexdigest() != expected:
            faults.append(f"  wheels/{name} is damaged")
    if not faults:
        return ""
    more = [f"  and {len(faults) - 10} more"] if len(faults) > 10 else []
    return "\n".join(
        ["This bundle is incomplete. Copy the whole folder again.", *faults[:10], *more]
    )


def create(environment: Path, with_pip: bool) -> None:
    try:
        venv.create(environment, with_pip=with_pip, clear=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("This Python cannot set up pip. On Debian or Ubuntu, install python3-venv.")


def pip(environment: Path, words: list[str], settings: dict[str, str] | None = None) -> None:
    """Runs that environment's pip. If it fails, exits and names the cause."""
    command = [str(python_in(environment)), "-m", "pip", "--disable-pip-version-check", "--quiet"]
    settings = {"PYTHONPATH": "", "PYTHONIOENCODING": "utf-8", **(settings or {})}
    if "install" in words:  # with no administrator's rights, pip.ini may well say `user = true`
        words = [*words, "--no-user"]
    status, said = _relayed([*command, *words], settings)
    if status and _UNTRUSTED in said and not os.environ.get("PIP_CERT"):
        # An office puts its proxy's certificate in the system's store, which pip reads only
        # from release 24.2. Python 3.11 comes with an earlier one.
        print("Trying again with the certificates that this machine trusts.", file=sys.stderr)
        settings["PIP_CERT"] = str(_system_certificates(environment))
        status, said_again = _relayed([*command, *words], settings)
        said = said_again if Path(settings["PIP_CERT"]).stat().st_size else said
    if status:
        causes = (cause for sign, cause in _CAUSES.items() if re.search(sign, said))
        cause = next(causes, "See pip's message above.")
        sys.exit(f"The set-up failed. {cause} Then run the command again (docs/installing.md).")


def _relayed(command: list[str], settings: dict[str, str]) -> tuple[int, str]:
    """Its status and its messages, which are shown as they come, and never on standard output."""
    said = ""
    with subprocess.Popen(
        command,
        env={**os.environ, **settings},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    ) as process:
        for line in process.stdout or ():
            print(line, end="", file=sys.stderr, flush=True)
            said += line
    return process.returncode, said


def _system_certificates(environment: Path) -> Path:
    import ssl

    trusted = ssl.create_default_context().get_ca_certs(binary_form=True)
    path = environment / "certificates.pem"
    path.write_text("".join(map(ssl.DER_cert_to_PEM_cert, trusted)), encoding="ascii")
    return path


def warn_of_store_python() -> None:
    """Windows keeps what a Store app writes under AppData in a folder of that app's own."""
    if "\\WindowsApps\\" in sys.base_prefix and not os.environ.get("KNOCKON_HOME"):
        print(
            "This Python is from the Microsoft Store: if it is removed or reset, Windows deletes "
            "your data with it. Set KNOCKON_HOME before you import any (docs/installing.md).",
            file=sys.stderr,
        )


def hand_over(words: list[str]) -> None:
    command = [str(python_in(ENVIRONMENT)), *words]
    if not is_bundle():  # macOS may mark a .pth file as hidden, and Python then passes over it
        paths = [str(ROOT), os.environ.get("PYTHONPATH", "")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows has no true exec. Ctrl+C reaches both processes: let Knockon finish, and wait.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))


def make_bundle(words: list[str]) -> None:
    """In an environment of its own: the machine with the network need not install Knockon."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        tools = Path(folder)
        create(tools, with_pip=True)
        pip(tools, ["install", "--upgrade", "pip", "packaging"])
        sys.exit(subprocess.call([str(python_in(tools)), str(ROOT / "bundle.py"), *words]))


def main(words: list[str]) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"Knockon needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    task = words[0] if words else ""
    if is_bundle() and not (ROOT / MANIFEST).exists():
        sys.exit(
            f"This folder is incomplete: it has neither a bundle's {MANIFEST} nor a clone's "
            "pyproject.toml. Copy the whole folder again, and unzip it if it is a zip."
        )
    if is_bundle() and task in ("test", "bundle"):
        sys.exit(f"`run.py {task}` needs a clone of Knockon, and this is a bundle.")
    if task == "bundle":
        make_bundle(words[1:])
    elif task == "test":
        set_up("requirements-test.txt")
        os.chdir(ROOT)
        os.environ.setdefault("PYTHONUTF8", "1")  # the tests' own files; Knockon needs no such help
        hand_over(["-m", "pytest", *(words[1:] or ON_ALL_CORES)])
    else:
        set_up(MANIFEST if is_bundle() else "requirements.txt")
        warn_of_store_python()
        # With -P, a file of the user's such as random.py is not taken for a library.
        hand_over(["-P", "-m", "netcore", *words])


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Stopped. Run the command again to go on.")
    except OSError as error:
        sys.exit(
            f"The set-up failed: {error}. This folder must be one that you may write to, and no "
            "Knockon may be running from it."
        )

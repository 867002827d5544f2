"""Makes a folder from which Knockon installs with no network and no compiler.

`python run.py bundle` runs this with the one library that it needs. pip can download another
platform's wheels, but it judges a requirement's markers by the machine that it runs on. So the
markers are judged here, and pip is given the plain list that results.
"""

import argparse
import hashlib
import json
import re
import shutil
import sys
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from email import message_from_bytes
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name, parse_wheel_filename

import run

SOURCE_ONLY = {"dash-cytoscape"}
"""These publish no wheel. They are plain Python, so one that is built here serves anywhere."""
_DARWIN = {"12.0": "21.0.0", "15.0": "24.0.0"}


@dataclass(frozen=True)
class Platform:
    """`release` is the oldest that it serves, of macOS or of Linux's C library."""

    system: str
    processor: str
    release: str = ""

    @property
    def tags(self) -> list[str]:
        """pip works out the earlier tags of macOS, but not those of Linux."""
        if self.system == "win32":
            return ["win_amd64"]
        major, minor = self.release.split(".")
        if self.system == "darwin":
            return [f"macosx_{major}_{minor}_{self.processor}"]
        earlier = [f"manylinux_{major}_{each}" for each in range(int(minor), 4, -1)]
        return [f"{tag}_{self.processor}" for tag in (*earlier, "manylinux2014")]

    def markers(self, python: str) -> dict[str, str]:
        """For a full version, such as 3.12.0. Each is given, so that none is this machine's."""
        kernel = _DARWIN[self.release] if self.system == "darwin" else "0"
        return {
            "implementation_name": "cpython",
            "implementation_version": python,
            "os_name": "nt" if self.system == "win32" else "posix",
            "platform_machine": self.processor,
            "platform_python_implementation": "CPython",
            "platform_release": kernel,
            "platform_system": "Windows" if self.system == "win32" else self.system.title(),
            "platform_version": f"Kernel Version {kernel}",
            "python_full_version": python,
            "python_version": python.rpartition(".")[0],
            "sys_platform": self.system,
        }


PLATFORMS = {
    "windows": Platform("win32", "AMD64"),
    "macos": Platform("darwin", "arm64", "15.0"),
    "macos-14": Platform("darwin", "arm64", "12.0"),
    "macos-intel": Platform("darwin", "x86_64", "12.0"),
    "linux": Platform("linux", "x86_64", "2.28"),
    "linux-arm": Platform("linux", "aarch64", "2.28"),
}


def applies(requirement: Requirement, platform: Platform, python: str, extra: str = "") -> bool:
    """To any release of that Python: 3.11.2 needs a package that 3.11.3 does not."""
    return requirement.marker is None or any(
        requirement.marker.evaluate({**platform.markers(f"{python}.{patch}"), "extra": extra})
        for patch in range(30)
    )


def pins_for(platform: Platform, python: str) -> dict[str, str]:
    """By the package's name, and with no markers."""
    lines = (run.ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if line.strip() and not line.startswith("#")]
    return {
        pin.name: f"{pin.name}{pin.specifier}" for pin in pins if applies(pin, platform, python)
    }


def gather(platform: Platform, python: str, wheels: Path) -> None:
    pins = pins_for(platform, python)
    published = [pin for name, pin in pins.items() if name not in SOURCE_ONLY]
    target = [f"--platform={tag}" for tag in platform.tags]
    target += [f"--python-version={python}", "--implementation=cp", "--only-binary=:all:"]
    tools = Path(sys.prefix)
    run.pip(tools, ["download", "--no-deps", f"--dest={wheels}", *target, "pip", *published])
    built = [pin for name, pin in pins.items() if name in SOURCE_ONLY]
    run.pip(tools, ["wheel", "--no-deps", f"--wheel-dir={wheels}", *built, str(run.ROOT)])


def faults(wheels: Iterable[Path], platform: Platform, python: str) -> list[str]:
    """What would stop Knockon there, going by the wheels' own lists of what they need."""
    by_name = {parse_wheel_filename(path.name)[0]: path for path in wheels}
    found = []
    seen = set()
    waiting = [("the bundle", Requirement("knockon"))]
    while waiting:
        user, needed = waiting.pop()
        name = canonicalize_name(needed.name)
        if name not in by_name:
            found.append(f"{user} needs {name}, which is not there")
            continue
        _, version, _, tags = parse_wheel_filename(by_name[name].name)
        if not needed.specifier.contains(version, prereleases=True):
            found.append(f"{user} needs {name}{needed.specifier}, and not {version}")
        if name in SOURCE_ONLY and any(tag.platform != "any" for tag in tags):
            found.append(f"{name} was built for this machine alone")
        for extra in {"", *needed.extras}:
            if (name, extra) not in seen:
                seen.add((name, extra))
                wanted = _requirements(by_name[name])
                waiting += [(name, x) for x in wanted if applies(x, platform, python, extra)]
    return sorted(set(found))


def _requirements(wheel: Path) -> Iterator[Requirement]:
    with zipfile.ZipFile(wheel) as archive:
        name = next(x for x in archive.namelist() if re.fullmatch(r"[^/]+-info/METADATA", x))
        return map(Requirement, message_from_bytes(archive.read(name)).get_all("Requires-Dist", []))


def make(platform: Platform, python: str, folder: Path) -> list[Path]:
    """Returns the wheels."""
    gather(platform, python, folder / "wheels")
    wheels = sorted((folder / "wheels").iterdir())
    if found := faults(wheels, platform, python):
        sys.exit("\n  ".join(["The bundle would be incomplete. Pin the libraries again:", *found]))
    for name in ("docs", "data"):
        (folder / name).mkdir()
    for name in ("run.py", "README.md", "data/README.md"):
        shutil.copyfile(run.ROOT / name, folder / name)
    for pattern in ("*.md", "*.png"):
        for page in (run.ROOT / "docs").glob(pattern):
            shutil.copyfile(page, folder / "docs" / page.name)
    manifest = {
        "machine": {**vars(platform), "python": python},
        "wheels": {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in wheels},
    }
    (folder / run.MANIFEST).write_text(json.dumps(manifest, indent=2), encoding="utf-8")
    return wheels


def _python(text: str) -> str:
    match = re.fullmatch(r"(3\.(\d\d))(\.\d+)?", text)
    if not match or int(match[2]) < 11:
        raise argparse.ArgumentTypeError(f"give 3.11 or later, such as 3.13, and not '{text}'")
    return match[1]


def main(words: list[str]) -> None:
    parser = argparse.ArgumentParser("run.py bundle", description=__doc__.splitlines()[0])
    parser.add_argument("platform", choices=PLATFORMS, help="the machine that will run it")
    parser.add_argument(
        "--python",
        type=_python,
        default=run.this_machine()["python"],
        help="the version of Python on that machine (default: %(default)s, as here)",
    )
    parser.add_argument("--output", type=Path, help="a new folder (default: one in dist)")
    asked = parser.parse_args(words)
    folder = asked.output or run.ROOT / "dist" / f"knockon-{asked.platform}-{asked.python}"
    try:
        folder.mkdir(parents=True)
    except OSError as error:
        parser.error(f"the new folder {folder} cannot be made: {error.strerror}")
    print(f"Gathering wheels for {asked.platform} and Python {asked.python}.", file=sys.stderr)
    try:
        wheels = make(PLATFORMS[asked.platform], asked.python, folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)  # half a bundle must not be carried away
        raise
    size = sum(path.stat().st_size for path in wheels) / 10**6
    said = [
        f"Made {folder}: {len(wheels)} wheels, {size:,.0f} MB.",
        f"Copy the folder to a machine with Python {asked.python}, and there run: python run.py",
    ]
    if not any(path.name.startswith("infomap-") for path in wheels):
        said.append("Infomap has no wheel for it, so all will work but the search for modules.")
    print("\n".join(said), file=sys.stderr)


if __name__ == "__main__":
    main(sys.argv[1:])

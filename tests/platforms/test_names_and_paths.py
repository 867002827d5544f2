"""Names that Windows keeps for devices, systems that ignore case, and paths that are too long."""

import errno
import mimetypes
import ntpath
import os
import re
import shlex
from pathlib import Path

import pytest

from netcore import disk
from netcore.analyses.briefing.record import command_line
from netcore.errors import InputError
from netcore.paths import home_folder
from netcore.store import losses, traces, writing


@pytest.fixture
def on_windows(monkeypatch):
    monkeypatch.setattr(disk, "ON_WINDOWS", True)


def test_the_quotes_that_cmd_keeps_are_no_part_of_the_home(on_windows, monkeypatch):
    monkeypatch.setenv("KNOCKON_HOME", '"C:/My data" ')
    assert home_folder() == Path("C:/My data")


@pytest.mark.parametrize("name", ["con", "AUX", "Nul", "com1", "LPT9", "prn"])
def test_a_device_is_neither_accepted_nor_suggested_as_a_name(name):
    for check in (writing.check_name, lambda name: losses.check_name("imf-2007", name)):
        with pytest.raises(InputError, match="Windows keeps it for a device"):
            check(name)
        check(writing.suggested_name(name))


@pytest.mark.parametrize("name", ["aux.csv", "CON.tar.csv", "2026:Q1.csv", "why?.csv"])
def test_windows_is_not_asked_for_a_file_that_it_would_lose(knockon, on_windows, tmp_path, name):
    result = knockon("cascade", "imf-2007", "--output", tmp_path / name)
    assert result.exit_code == 2
    assert "Windows allows no file named" in result.stderr


def test_a_briefing_does_not_overwrite_its_template_under_another_spelling(knockon, tmp_path):
    template = tmp_path / "house.docx"
    template.write_bytes(b"her own")
    other_spelling = tmp_path / "House.docx"
    if not other_spelling.exists():
        os.link(template, other_spelling)
    result = knockon("report", "imf-2007", "--template", template, "--output", other_spelling)
    assert "would overwrite the template" in result.stderr


@pytest.mark.parametrize(
    ("folder", "written"),
    [
        (r"C:\Users\Ann/knockon\..\k", r"\\?\C:\Users\Ann\k"),
        (r"\\server\share\k", r"\\?\UNC\server\share\k"),
        (r"\\?\C:\k", r"\\?\C:\k"),
    ],
)
def test_a_folder_is_written_so_that_windows_sets_it_no_limit(on_windows, folder, written):
    assert str(disk.unlimited(Path(folder))) == written


def test_uploads_have_no_limit_on_their_paths(on_windows, monkeypatch):
    """A COREP package's folders alone take over 200 letters."""
    monkeypatch.setenv("KNOCKON_HOME", r"C:\Users\Ann\knockon")
    assert str(traces.uploads_folder()) == r"\\?\C:\Users\Ann\knockon\uploads"


def test_a_path_that_is_too_long_is_not_called_missing(on_windows):
    def cause(path):
        return disk.cause(FileNotFoundError(errno.ENOENT, "No such file", path))

    assert "too long" in cause(ntpath.join("C:\\", "folder\\" * 40))
    assert cause(r"C:\short") == "No such file."


def test_scripts_are_served_as_scripts_whatever_the_registry_says(request, monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    assert mimetypes.guess_type("a.js")[0] == "text/plain"
    http = request.getfixturevalue("client").http
    page = http.get("/").text
    scripts = re.findall(r'src="(/(?:assets|_dash-component-suites)/[^"]+)"', page)
    assert {script.split("/")[1] for script in scripts} == {"assets", "_dash-component-suites"}
    assert {http.head(script).mimetype for script in scripts} == {"text/javascript"}


@pytest.mark.parametrize(
    "word", ["St. Brendan's", "US$ m", "Act now! Or not", "@risk", r"C:\Q 1\banks.csv", "A&B"]
)
def test_a_briefing_s_command_has_only_the_quotes_that_cmd_knows(word):
    assert command_line([word]) == f'"{word}"'
    assert shlex.split(command_line([word])) == [word]

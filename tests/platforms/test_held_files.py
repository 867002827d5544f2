"""On Windows, an open file blocks a change: for a moment if it is scanned, for long in Excel."""

import errno
import itertools
import os
import subprocess
import sys

import pandas as pd
import pytest
from filelock import FileLock, Timeout

import netcore
from netcore import disk
from netcore.contagion.losses import Losses
from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.io.folder import dataset_files
from netcore.store import catalogue, log, losses, versions, writing
from tests.windows import Holder


def banks(amount):
    claims = pd.DataFrame({"lender": ["A"], "borrower": ["B"], "amount": [float(amount)]})
    return Dataset(claims, name="mine")


@pytest.fixture
def holder(monkeypatch):
    return Holder(monkeypatch)


@pytest.fixture
def folder(home):
    writing.save_dataset(banks(1))
    losses.save("mine", Losses("adverse", {"A": 1.0}, "amount"))
    return home / "datasets/mine"


def test_every_change_outlasts_a_scanner_that_holds_each_file_for_a_moment(home, monkeypatch):
    monkeypatch.setattr(disk, "PAUSES", (0, 0, 0))
    for name in ("rename", "replace", "unlink"):

        def every_other(*paths, real=getattr(os, name), tries=itertools.count(), **options):  # noqa: B008
            if not str(paths[0]).endswith(".lock") and next(tries) % 2 == 0:
                raise PermissionError(errno.EACCES, "Access is denied")
            return real(*paths, **options)

        monkeypatch.setattr(os, name, every_other)
    writing.save("mine", dataset_files(banks(1)))
    writing.save("mine", dataset_files(banks(2)), replace=True)
    writing.save_dataset(banks(3), replace=True)
    losses.save("mine", Losses("adverse", {"A": 1.0}, "amount"))
    writing.rename("mine", "ours")
    assert netcore.load("ours").content_hash == banks(3).content_hash
    assert losses.names("ours") == ["adverse"]
    assert writing.delete("ours") == ()
    assert not [path for path in home.rglob("*") if path.suffix in (".csv", ".json", ".toml")]


@pytest.mark.parametrize(
    "change",
    [
        lambda: writing.save_dataset(banks(2), replace=True),
        lambda: writing.rename("mine", "ours"),
        lambda: writing.delete("mine"),
    ],
    ids=["replace", "rename", "delete"],
)
def test_a_file_left_open_refuses_the_change_and_loses_nothing(home, folder, holder, change):
    holder.hold(folder / "dataset.toml")
    with pytest.raises(InputError, match="open in Excel or another program"):
        change()
    assert netcore.load("mine").content_hash == banks(1).content_hash
    assert [path.name for path in (home / "losses").iterdir()] == ["mine"]
    holder.let_go()
    change()


def test_a_rename_stands_though_its_old_losses_are_held(home, folder, holder):
    holder.hold(home / "losses/mine/adverse/latest.json")
    writing.rename("mine", "ours")
    assert losses.names("ours") == ["adverse"]
    assert versions.follow("mine") == "ours"


def test_a_deletion_says_what_is_held_and_blocks_no_later_change(home, folder, holder):
    holder.hold(home / "losses/mine/adverse/latest.json")
    assert writing.delete("mine") == (str(home / "losses/mine"),)
    writing.save("other", dataset_files(banks(1)))
    holder.let_go()
    assert writing.delete("other") == ()
    assert not list((home / "losses").iterdir())


def test_a_purge_says_what_is_held_and_a_later_change_removes_it(folder, holder):
    (old,) = folder.glob("parts/exposures*.csv")
    writing.save_dataset(banks(2), replace=True)
    holder.hold(old)
    assert writing.purge("mine").left == (str(old),)
    writing.save_dataset(banks(3), replace=True)
    holder.let_go()
    writing.save_dataset(banks(4), replace=True)
    assert not old.exists()


def test_a_reader_outlasts_the_instant_of_a_replacement(home, folder, holder):
    for path in (folder / "dataset.toml", home / "losses/mine/adverse/latest.json"):
        holder.hold(path, times=2, readable=False)
    assert losses.load("mine", "adverse").values == {"A": 1.0}


def test_a_dataset_that_cannot_be_read_names_its_file(folder, holder):
    holder.hold(folder / "dataset.toml", readable=False)
    with pytest.raises(InputError, match=r"cannot read dataset\.toml: Access is denied"):
        netcore.load("mine")


def test_the_log_waits_for_its_file(home, folder, holder):
    holder.hold(home / "changes.log", times=2)
    log.record("her", "deleted", "mine")
    assert log.changes()["who"][0] == "her"


def test_the_finder_s_litter_is_not_taken_for_a_dataset(home, folder):
    for litter in ("datasets/.previous", "datasets", "losses"):
        (home / litter / ".DS_Store").write_bytes(b"\0")
    assert writing.delete("mine") == ()
    assert not list(catalogue.store_folder().glob(".scratch-*"))


def test_the_lock_is_free_once_its_holder_is_killed(home, folder):
    path = home / "datasets/.lock"
    script = "import filelock, sys\nwith filelock.FileLock(sys.argv[1]): print(flush=True); input()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, path], **pipes) as other:
        other.stdout.readline()
        with pytest.raises(Timeout):
            FileLock(path).acquire(timeout=0)
        other.kill()
    assert writing.delete("mine") == ()


@pytest.mark.parametrize(
    "words",
    [
        "cascade imf-2007 --output held.xlsx",
        "export imf-2007 --output held.xlsx",
        "report imf-2007 --output held.xlsx",
        "report imf-2007 --pseudonyms --key held.csv --output new.docx",
    ],
)
def test_a_target_that_is_open_in_excel_is_refused_before_the_work(
    knockon, holder, tmp_path, words
):
    given = [tmp_path / word if "." in word else word for word in words.split()]
    held = next(tmp_path / word for word in words.split() if word.startswith("held"))
    held.write_bytes(b"her own")
    holder.hold(held)
    result = knockon(*given)
    assert result.exit_code == 2
    assert f"{held.name}: Access is denied. If it is open in Excel" in result.stderr
    assert "recovered" not in result.stderr.lower()  # the line that follows the work
    assert held.read_bytes() == b"her own"
    assert not (tmp_path / "new.docx").exists()

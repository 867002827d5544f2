"""Versions of a stored dataset: nothing is stored twice, and nothing is lost at any step."""

import errno
import itertools
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import netcore
from netcore import Dataset, KnockonError
from netcore.io.folder import dataset_files
from netcore.store import catalogue, updating, versions, writing
from tests.tiers import slow

RELEASED = Path(__file__).parents[2] / "cases" / "released" / "a5cb1ae"


def quarter(period, amount=1.0, **more):
    links = {"period": period, "lender": ["A", "B"], "borrower": ["B", "=C"], "amount": amount}
    nodes = {"period": period, "id": ["A", "B"], "capital": [amount / 3, 0.1 + 0.2]}
    return Dataset(pd.DataFrame(links | more), pd.DataFrame(nodes), name="mine", unit="EUR m")


def correct(dataset):
    return writing.amend("mine", lambda state: writing.Amendment(dataset, "corrected", ()))


def totals(data="mine"):
    return netcore.load(data).exposures.groupby("period")["amount"].sum().to_dict()


def files(name="mine"):
    folder = catalogue.folders()[name]
    return {path.relative_to(folder): path for path in folder.rglob("*") if path.is_file()}


@pytest.fixture
def released(home):
    shutil.copytree(RELEASED, home, dirs_exist_ok=True)
    return netcore.load("old-banks")


def test_every_change_is_a_version_that_opens_as_it_was():
    writing.save_dataset(quarter("2024Q1"), who="first")
    updating.extend("mine", quarter("2024Q2", 100))
    mistaken = netcore.load("mine").content_hash
    correct(quarter("2024Q2", 2))
    assert totals() == {"2024Q1": 2, "2024Q2": 4}
    assert totals(f"mine@{mistaken[:10]}") == {"2024Q1": 2, "2024Q2": 200}
    writing.restore("mine", mistaken[:6])
    assert totals() == {"2024Q1": 2, "2024Q2": 200}
    history = versions.history("mine")
    actions = [f"restored {mistaken[:10]}", "corrected", "extended by 2024Q2", "imported"]
    assert [version.action for version in history] == actions
    assert history[-1].who == "first"
    for wrong in ("mine@ffff0", "mine@", "mine@../x"):
        with pytest.raises(KnockonError):
            netcore.load(wrong)


def test_a_version_is_named_by_the_hash_that_links_carry():
    rng = np.random.default_rng(0)
    first = quarter("2024Q1", rng.lognormal())
    writing.save_dataset(first)
    assert netcore.load("mine").content_hash == first.content_hash
    for more in ({}, {"lgd": [0.5, None]}, {"estimated": [True, False]}, {}):
        version = correct(quarter("2024Q2", rng.lognormal(), **more))
        assert version.version == netcore.load("mine").content_hash


def test_an_unchanged_quarter_is_not_stored_again():
    writing.save_dataset(quarter("2024Q1"))
    before = {name: path.stat().st_mtime_ns for name, path in files().items()}
    correct(quarter("2024Q2"))
    tables = [name for name in files() if name.suffix == ".csv"]
    assert len(tables) == 4
    assert sum(before.get(name) == files()[name].stat().st_mtime_ns for name in tables) == 2


def test_a_purge_leaves_no_earlier_figure():
    writing.save_dataset(quarter("2024Q1", 987654))
    first = versions.history("mine")[0].version
    writing.save_dataset(quarter("2024Q1", 2), replace=True)
    assert totals(f"mine@{first}") == {"2024Q1": 2 * 987654}
    assert writing.purge("mine").versions == 1
    assert not any(b"987654" in path.read_bytes() for path in files().values())
    assert totals() == {"2024Q1": 4}
    with pytest.raises(KnockonError, match="purged"):
        netcore.load(f"mine@{first}")


def test_a_link_finds_its_dataset_after_a_rename_even_if_another_took_the_name():
    writing.save_dataset(quarter("2024Q1"))
    version = versions.history("mine")[0].version[:10]
    writing.rename("mine", "ours")
    assert versions.follow("mine") == "ours"
    writing.save_dataset(quarter("2024Q1", 5))
    assert (versions.follow("mine"), versions.follow("mine", version)) == ("mine", "ours")


def test_what_the_first_release_stored_keeps_its_figures_and_its_links(released):
    writing.rename("old-banks", "mine")
    assert not (catalogue.folders()["mine"] / "exposures.csv").exists()
    assert netcore.load("mine").content_hash == released.content_hash
    assert netcore.load("mine").findings == released.findings
    correct(quarter("2030Q1"))
    assert netcore.load(f"mine@{released.content_hash[:10]}").content_hash == released.content_hash
    assert netcore.load("mine").periods == (*released.periods, "2030Q1")


def test_a_stored_folder_is_read_as_its_present_version(tmp_path):
    writing.save_dataset(quarter("2024Q1"))
    correct(quarter("2024Q1", 7))
    assert totals(catalogue.folders()["mine"]) == {"2024Q1": 14}
    archive = shutil.make_archive(tmp_path / "backup", "zip", catalogue.folders()["mine"])
    with pytest.raises(KnockonError, match="Unzip"):
        netcore.load(archive)


def at_each_step(home, change, stop):
    """The dataset's hash after the change is stopped at its first write, its second, and so on."""
    start = home.with_name("start")
    shutil.copytree(home, start)
    for step in itertools.count():
        shutil.rmtree(home)
        shutil.copytree(start, home)
        finished = stop(change, step)
        versions.forget()
        for version in versions.history("mine"):
            assert netcore.load(f"mine@{version.version}").content_hash == version.version
        yield netcore.load("mine").content_hash
        correct(quarter("2031Q1"))
        assert not [name for name in files() if name.name.startswith(".")]
        if finished:
            return


def failing(step, fail, patch):
    steps = itertools.count()
    for name in ("fsync", "replace", "rename", "unlink"):

        def call(*arguments, real=getattr(os, name), **more):  # noqa: B008
            return fail() if next(steps) == step else real(*arguments, **more)

        patch(os, name, call)


def killed(change, step):
    if (child := os.fork()) == 0:
        try:
            failing(step, lambda: os._exit(9), setattr)
            change()
            os._exit(0)
        finally:
            os._exit(1)
    code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert code in (0, 9)
    return code == 0


def out_of_room(change, step):
    met = []

    def fail():
        met.append(step)
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch:
        failing(step, fail, patch.setattr)
        try:
            change()
        except KnockonError as error:
            assert "No space left" in str(error)
    return not met


@pytest.mark.skipif(not hasattr(os, "fork"), reason="It kills a fork")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize(
    ("kind", "stop"),
    [("update", killed), ("restore", killed), slow("migration", killed), ("update", out_of_room)],
)
def test_a_change_that_is_stopped_at_any_step_leaves_the_old_or_the_new(home, kind, stop):
    if kind == "migration":
        writing.save("mine", dataset_files(quarter("2024Q1")))
    else:
        writing.save_dataset(quarter("2024Q1"))
    first = netcore.load("mine").content_hash
    if kind == "restore":
        correct(quarter("2024Q1", 3))
    before = netcore.load("mine").content_hash

    def change():
        return writing.restore("mine", first) if kind == "restore" else correct(quarter("2024Q2"))

    hashes = list(at_each_step(home, change, stop))
    assert len(hashes) > 5
    assert hashes[0] == before != hashes[-1]
    assert set(hashes) == {before, hashes[-1]}


def test_two_processes_at_once_both_take_effect(tmp_path):
    writing.save_dataset(quarter("2024Q1"))
    writers = []
    for period in ("2024Q2", "2024Q3"):
        path = tmp_path / f"{period}.csv"
        path.write_text(f"period,lender,borrower,amount\n{period},A,B,2\n")
        command = [sys.executable, "-m", "netcore", "import", path, "--name", "mine", "--extend"]
        writers.append(subprocess.Popen(command, stdout=subprocess.DEVNULL))
    assert [writer.wait() for writer in writers] == [0, 0]
    assert totals() == {"2024Q1": 2, "2024Q2": 2, "2024Q3": 2}

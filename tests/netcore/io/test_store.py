import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

import netcore
from netcore.store import catalogue, log, updating


@pytest.fixture
def quarter(tmp_path):
    def written(period, amount=1):
        path = tmp_path / f"links-{period[-1]}-{amount}.csv"
        path.write_text(f"period,lender,borrower,amount\n{period},=1+1,<b>007,{amount}\n")
        return path

    return written


def test_import_extend_rename_and_delete(knockon, knockon_table, quarter):
    assert (
        "=1+1 is owed 1 by <b>007" in knockon("import", quarter("2024Q1"), "--name", "mine").stdout
    )
    assert knockon("import", quarter("2024Q2"), "--name", "mine").exit_code == 2
    assert knockon("import", quarter("2024Q1", 2), "--name", "mine", "--extend").exit_code == 2
    knockon("import", quarter("2024Q2"), "--name", "mine", "--extend")
    knockon("datasets", "mine", "--rename", "ours")
    assert netcore.load("ours").periods == ("2024Q1", "2024Q2")
    assert netcore.load("ours").network().ids == ("<b>007", "=1+1")
    assert knockon("datasets", "ours", "--delete").exit_code != 0
    knockon("datasets", "ours", "--delete", "--yes")
    assert "ours" not in set(knockon_table("datasets")["name"])
    assert log.changes()["action"].tolist() == [
        "deleted",
        "renamed to ours",
        "extended by 2024Q2",
        "imported",
    ]


@pytest.mark.parametrize("name", ["../out", "a/b", ".hidden", "", "IMF-2007", "nul", "a\n"])
def test_a_name_stays_inside_the_folder_and_replaces_nothing(knockon, quarter, home, name):
    assert knockon("import", quarter("2024Q1"), "--name", name, "--replace").exit_code == 2
    assert not list(home.parent.rglob("dataset.toml"))


def test_changes_made_at_once_all_take_effect(knockon, quarter):
    knockon("import", quarter("2023Q4"), "--name", "mine")
    more = [netcore.load(quarter(f"2024Q{q}")) for q in range(1, 5)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda dataset: updating.extend("mine", dataset), more))
    assert len(netcore.load("mine").periods) == 5


@pytest.mark.parametrize(("renames", "kept"), [(0, 1), (1, 1), (2, 2)])
def test_a_kill_at_any_step_of_replacing_whole_tables_leaves_them_whole(
    knockon, quarter, renames, kept
):
    knockon("import", quarter("2024Q1"), "--name", "mine")
    script = f"""
import itertools, os, pathlib
import netcore
from netcore.io.folder import dataset_files
from netcore.store import writing
rename, count = pathlib.Path.rename, itertools.count()
pathlib.Path.rename = lambda *a: os._exit(9) if next(count) == {renames} else rename(*a)
writing.save("mine", dataset_files(netcore.load({str(quarter("2024Q1", 2))!r})), replace=True)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 9
    assert netcore.load("mine").network().lending.sum() == kept
    knockon("import", quarter("2024Q1"), "--name", "other")
    assert netcore.load("mine").network().lending.sum() == kept


def test_a_later_format_asks_for_an_upgrade(knockon, quarter):
    knockon("import", quarter("2024Q1"), "--name", "mine")
    (catalogue.folders()["mine"] / "dataset.toml").write_text("format = 99")
    assert "Upgrade" in knockon("cascade", "mine").stderr


def test_text_never_becomes_a_formula(knockon, quarter, tmp_path):
    path = quarter("2024Q1")
    assert "\n'=1+1," in knockon("cascade", path, "--assume-capital", 10).stdout
    for command, *flags in (["cascade", "--assume-capital", 10], ["export"], ["report"]):
        (tmp_path / "out.xlsx").unlink(missing_ok=True)
        knockon(command, path, *flags, "--output", tmp_path / "out.xlsx")
        cells = [
            cell
            for sheet in openpyxl.load_workbook(tmp_path / "out.xlsx")
            for row in sheet
            for cell in row
        ]
        assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}

"""Folders and COREP filings on /data. The filings are XML, which is read without a job."""

import zipfile
from dataclasses import replace

from benchmarks.filings import invented_banks, write_bank, write_filings
from netcore.io.dropped import to_read
from netcore.io.preview import preview
from netcore.io.reading import Reading
from netcore.store import catalogue
from tests.pages.importing import Opened, Preview

BANKS = invented_banks(3, 4)


def claims(period):
    links = catalogue.load_named("corep").network(period).links()
    return links.groupby("lender")["amount"].sum().to_dict()


def test_a_folder_gives_its_tables_at_any_depth_and_an_export_stays_whole(tmp_path):
    for name in ("Q1/a.csv", "Q1/memo.pdf", "Q1/late/b.xlsx", "own/dataset.toml", "own/nodes.csv"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("x")
    with zipfile.ZipFile(tmp_path / "Q1/late/c.ZIP", "w") as archive:
        archive.writestr("c.csv", "x")
    write_bank(tmp_path / "filed/DE", BANKS[0])
    found = to_read(tmp_path / name for name in ("Q1", "own", "filed"))
    names = [path.relative_to(tmp_path).as_posix() for path in found]
    assert names == ["Q1/a.csv", "Q1/late/b.xlsx", "Q1/late/c.ZIP", "own", "filed"]


def test_a_folder_with_nothing_to_read_is_named(client, tmp_path):
    (tmp_path / "minutes").mkdir()
    (tmp_path / "minutes/may.pdf").write_text("%PDF")
    assert "minutes holds no table and no filing" in Preview(client, tmp_path / "minutes").words


def test_quarters_that_only_their_folders_name_are_doubted(tmp_path):
    for quarter, amount in (("2026Q1", 1), ("2026Q2", 2)):
        (tmp_path / quarter).mkdir()
        (tmp_path / quarter / "claims.csv").write_text(f"lender,borrower,amount\nA,B,{amount}\n")
    seen = preview(to_read([tmp_path]), (), "exposures", Reading(), "auto")
    doubt = seen.found.dataset.findings[0]
    assert doubt.weight == "doubt" and "Several folders hold claims.csv" in doubt.message


def test_a_quarter_the_next_and_a_resubmission_come_by_drop(client, tmp_path):
    write_filings(tmp_path / "Q1", BANKS, form="xml")
    page = Preview(client, tmp_path / "Q1")
    assert len(page.rows("filings")) == 3
    assert "right way round" not in page.words and "swap lenders" not in page.words
    page.store()
    assert len(page.rows("filings")) == 3

    write_filings(tmp_path / "Q2", BANKS, "2026-06-30", "xml")
    page = Preview(client, tmp_path / "Q2")
    page.press("Add them to “corep”")
    page.press("Yes, store it")
    first, second = catalogue.load_named("corep").periods
    before = claims(second)
    assert before == claims(first)

    halved = [replace(x, amount=x.amount / 2, exempt=x.exempt / 2) for x in BANKS[1].claims]
    again = replace(BANKS[1], claims=tuple(halved))
    late = {"stamp": "20260901090000000", "modules": ["LE"]}
    page = Opened(client, tab="update", data="corep")
    page.drop(*write_bank(tmp_path / "late", again, "2026-06-30", "xml", **late))
    (row,) = page.rows("filings")
    assert {"Group, 2026-09-01", "Not in these files"} <= set(row.values())
    page.press("Yes, store it")
    assert claims(second) == before | {again.lei: before[again.lei] / 2}

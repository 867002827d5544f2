import os
import time
from pathlib import Path

import pytest

from netcore.errors import InputError
from server import uploads
from tests.conftest import modes
from tests.web import bundle

PACKAGE = "TEST00ALPHA000000074.CON_DE_COREP030300_COREPLE_2026-03-31_20260512090000000.zip"


@pytest.fixture
def send(bare_server):
    http = bare_server().test_client()

    def post(name, content=b"x", batch=""):
        return http.post("/upload", query_string={"name": name, "batch": batch}, data=content)

    return post


@pytest.fixture
def send_several(bare_server):
    http = bare_server().test_client()

    def post(files=None, body=b""):
        return http.post("/upload?several=on", data=body or bundle(files))

    return post


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("C:\\Q4/claims (1).csv", "claims (1).csv"),
        ("../.hidden", "hidden"),
        ("a:b?.csv", "a_b_.csv"),
        ("..", "upload"),
        ("Aux.csv", "_Aux.csv"),
        ("nul .tar.gz.", "_nul .tar.gz"),
        ("Cre\u0301dit.csv", "Crédit.csv"),
        ("x" * 300 + ".csv", "x" * 196 + ".csv"),
        ("é" * 300 + ".xbrl", "é" * 97 + ".xbrl"),
        (PACKAGE, PACKAGE),
    ],
)
def test_a_file_is_kept_under_a_plain_name(send, given, kept):
    (file,) = uploads.files_of(send(given, b"1,2").json["batch"])
    assert (file.name, file.read_bytes()) == (kept, b"1,2")


def test_the_limit_on_size_is_for_the_whole_batch(send, monkeypatch):
    assert uploads.MOST_BYTES == 1_000_000_000
    monkeypatch.setattr(uploads, "MOST_BYTES", 10)
    batch = send("a", b"123456").json["batch"]
    refusal = send("b", b"12345", batch)
    assert (refusal.status_code, refusal.text) == (413, uploads.TOO_LARGE)
    assert send("c", b"1234", batch).status_code == 200
    assert sorted(os.listdir(uploads.folder_of(batch))) == ["a", "c"]


def test_the_limit_on_files_counts_those_in_folders(send, send_several, monkeypatch):
    assert uploads.MOST_FILES == 20_000
    monkeypatch.setattr(uploads, "MOST_FILES", 3)
    batch = send_several({"f/a": b"1", "f/g/a": b"2"}).json["batch"]
    assert [send(name, batch=batch).status_code for name in "aba"] == [200, 400, 200]


def test_several_files_come_at_once_and_keep_their_folders(send_several):
    files = {"Q1/a/report.json": b"a\n", "Q1/b/report.json": b"", "parents.csv": b"\n" * 9000}
    batch = send_several(files).json["batch"]
    folder = uploads.folder_of(batch)
    assert [path.name for path in uploads.files_of(batch)] == ["Q1", "parents.csv"]
    kept = uploads.files_under(folder)
    assert {path.relative_to(folder).as_posix(): path.read_bytes() for path in kept} == files


def test_a_path_stays_inside_its_batch(send_several):
    folder = uploads.folder_of(send_several({"/../..\\a.csv": b"1"}).json["batch"])
    assert uploads.files_under(folder.parent) == [folder / "upload/upload/a.csv"]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (b'[["a", 5]]\n123', "cut off"),
        (b'[["a", -1]]\n123', "cut off"),
        (b"lender,borrower\n", "cut off"),
        (b'[["%sa", 1]]\n1' % (b"f/" * 12), "12 deep"),
    ],
)
def test_a_bad_upload_is_refused_and_leaves_no_file(send_several, home, body, words):
    refusal = send_several(body=body)
    assert refusal.status_code == 400 and words in refusal.text
    assert not [path for path in (home / "uploads").rglob("*") if path.is_file()]


def test_a_file_cannot_take_the_name_of_a_folder(send_several):
    for files in ({"a/b": b"1", "a": b"2"}, {"a": b"2", "a/b": b"1"}):
        assert "same name" in send_several(files).text


def test_a_batch_is_private_and_lasts_a_day(home):
    folders = {hours: uploads.folder_of(uploads.new_batch()) for hours in (23, 25)}
    for hours, folder in folders.items():
        os.utime(folder, (0, time.time() - 3600 * hours))
    uploads.new_batch()
    assert folders[23].exists() and not folders[25].exists()
    assert modes(home / "uploads") == [0o700]


def test_only_a_batch_that_exists_can_be_named():
    batch = uploads.new_batch()
    assert not uploads.awaited(batch)
    (uploads.folder_of(batch) / uploads.REQUEST).touch()
    assert uploads.awaited(batch) and not uploads.files_of(batch)
    uploads.discard(batch)
    for name in (batch, "..", ""):
        with pytest.raises(InputError, match="no longer here"):
            uploads.folder_of(name)


def test_a_viewer_cannot_upload(bare_server):
    assert bare_server(public="on").test_client().post("/upload", data=b"x").status_code == 403


def test_a_file_never_replaces_one_whose_name_differs_in_case(send, monkeypatch):
    batch = send("claims.csv", b"first").json["batch"]
    assert send("claims.csv", b"corrected", batch).status_code == 200
    is_file = Path.is_file
    monkeypatch.setattr(Path, "is_file", lambda path: is_file(path.with_name(path.name.lower())))
    reply = send("Claims.csv", b"another", batch)
    assert reply.status_code == 400 and "only in letter case" in reply.text
    assert [path.read_bytes() for path in uploads.files_of(batch)] == [b"corrected"]


def test_two_files_that_would_be_kept_under_one_name_are_refused(send_several):
    reply = send_several({"Q1/A&B.csv": b"1", "Q1/A+B.csv": b"2"})
    assert reply.status_code == 400 and "A_B.csv" in reply.text

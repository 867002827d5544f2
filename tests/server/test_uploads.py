import os
import stat
import time

import pytest

from netcore.errors import InputError
from server import uploads


@pytest.fixture
def send(bare_server):
    http = bare_server().test_client()

    def post(name, content=b"x", batch=""):
        return http.post("/upload", query_string={"name": name, "batch": batch}, data=content)

    return post


@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("C:\\Q4/claims (1).csv", "claims (1).csv"),
        ("../.hidden", "hidden"),
        ("a:b?.csv", "a_b_.csv"),
        ("..", "upload"),
        ("x" * 100 + ".csv", "x" * 56 + ".csv"),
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


def test_a_batch_holds_two_hundred_files(send):
    batch = uploads.new_batch()
    for number in range(199):
        (uploads.folder_of(batch) / str(number)).touch()
    assert [send(name, batch=batch).status_code for name in "ab"] == [200, 400]


def test_a_batch_is_private_and_lasts_a_day(home):
    folders = {hours: uploads.folder_of(uploads.new_batch()) for hours in (23, 25)}
    for hours, folder in folders.items():
        os.utime(folder, (0, time.time() - 3600 * hours))
    uploads.new_batch()
    assert folders[23].exists() and not folders[25].exists()
    assert stat.S_IMODE((home / "uploads").stat().st_mode) == 0o700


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

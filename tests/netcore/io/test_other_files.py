"""A file that holds no table is named for what it is, whatever its ending."""

import io
import pickle
import zipfile

import pytest

import netcore
from netcore.errors import InputError

SPREADSHEET = (
    '<?xml version="1.0"?>\n<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">'
)


def package(*members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for member in members:
            archive.writestr(member, "x")
    return file.getvalue()


def compound(stream):
    """The signature, and one entry of the directory as [MS-CFB] 2.6.1 lays it out."""
    name = f"{stream}\0".encode("utf-16-le")
    entry = name.ljust(64, b"\0") + len(name).to_bytes(2, "little") + b"\x02"
    return bytes.fromhex("d0cf11e0a1b11ae1").ljust(1024, b"\0") + entry.ljust(512, b"\0")


KINDS = [
    (package("[Content_Types].xml", "word/document.xml"), "a Word document. Paste"),
    (compound("WordDocument"), "a Word document. Paste"),
    (package("[Content_Types].xml", "ppt/presentation.xml"), "a PowerPoint"),
    (package("Index/Document.iwa", "preview.jpg"), "an Apple Numbers file.*Export To"),
    (compound("EncryptedPackage"), "an encrypted workbook.*password"),
    (b"\xef\xbb\xbf\r\n<table><tr><td>1", "a web page.*save it as .xlsx"),
    ("<html><body>".encode("utf-16"), "a web page"),
    (b"MIME-Version: 1.0\r\nX-Document-Type: Workbook", "a web page"),
    (SPREADSHEET.encode(), "an XML spreadsheet.*save it as .xlsx"),
    (b'<?xml version="1.0"?><xbrl>', "XML"),
    (b"RDX3\nX\n", "R data. Save it as CSV"),
    (b'[{"lender": "A"}]', "JSON"),
    (b"$FL2@(#) IBM SPSS", "SPSS data"),
    (b"HEADER RECORD*******LIBRARY", "SAS data"),
    (b"SQLite format 3\0", "an SQLite database"),
    (b"MATLAB 5.0 MAT-file", "MATLAB data"),
    (pickle.dumps(["Alder"], 4), "a Python pickle"),
    (b"%PDF-1.7", "a PDF"),
    (b"\x89PNG\r\n", "an image"),
]


@pytest.mark.parametrize(("content", "words"), KINDS, ids=[words for _, words in KINDS])
def test_the_kind_is_named(tmp_path, content, words):
    (tmp_path / "return.xls").write_bytes(content)
    with pytest.raises(InputError, match=f"return.xls is not a table.*it is {words}"):
        netcore.load(tmp_path / "return.xls")


def test_a_zip_may_have_a_folder_called_word(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("word/links.csv", "lender,borrower,amount\nAlder,Beta,5\n")
    assert netcore.load(tmp_path / "a.zip").network().claims.sum() == 5

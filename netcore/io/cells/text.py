"""The encoding and the separator of a text file."""

import codecs
import csv
import io
import re
from collections import Counter
from itertools import pairwise

from netcore.errors import InputError
from netcore.io.reading import ENCODING, ask
from netcore.io.report import Report

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_WESTERN = ("cp1252", "cp1250", "mac_roman", "cp850")


def encoding_of(data: bytes, name: str, chosen: str, report: Report) -> str:
    """`data` may be only the start of the file."""
    if marked := next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None):
        return marked
    if chosen:
        try:
            b"a".decode(chosen, "ignore")
        except (LookupError, ValueError) as error:
            raise InputError(
                f"'{chosen}' is not an encoding. Try utf-8, cp1252 or cp1250."
            ) from error
        return chosen
    even = data[:2000:2].count(0)
    odd = data[1:2000:2].count(0)
    if max(even, odd) > len(data[:2000]) / 5:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(data)
        return "utf-8"
    except UnicodeDecodeError:
        # UTF-8 with a stray byte is no code page: reading it as one would garble every name.
        text = data[: 2**22].decode("utf-8", "replace")
        stray = text.count("\ufffd")
        accented = sum(map(len, re.findall("[\u00c0-\u024f]+", text)))
        return "utf-8" if accented > 2 * stray else _code_page(data, name, report)


def _code_page(data: bytes, name: str, report: Report) -> str:
    """No file says which code page it uses, so the choice is always reported, with an example."""
    words = list(
        dict.fromkeys(re.findall(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*", data[: 2**22]))
    )
    sample = b" ".join(words[:2000]) or bytes(byte for byte in data if byte > 127)[:100]
    encoding = min(_WESTERN, key=lambda western: _oddities(sample.decode(western, "replace")))
    if sum(byte > 127 for byte in sample) > max(0.6 * len(sample), 8):
        from charset_normalizer import from_bytes

        best = from_bytes(sample, cp_isolation=_SCRIPTS).best()
        encoding = best.encoding if best else encoding
    example = sample.decode(encoding, "replace").split(" ")[0]
    report.add(
        "encoding",
        f"{name} is not in Unicode, and does not say what it is in.",
        f"Read as {encoding}, which gives “{example}”. If that is wrong, set {ask(ENCODING)}.",
    )
    return encoding


def _oddities(text: str) -> int:
    """Signs inside words, and capitals after small letters, betray the wrong code page."""
    signs = re.findall(r"[^\W\d][^\w\s’´–]|[^\w\s€£–“„‘][^\W\d]|[\ufffd³¹²¼½¾ªºŸƒ]", text)
    return len(signs) + sum(
        a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text)
    )


def decode(data: bytes, name: str, chosen: str, report: Report) -> str:
    encoding = encoding_of(data, name, chosen, report)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            f"{name}, row {line:,}, is not {encoding} text. Set {ask(ENCODING)}."
        ) from error
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(f"{name} is not a text file. Save it as CSV or as a workbook.")
    return text


def first_rows(text: str, separator: str, most: int = 200) -> list[list[str]]:
    reader = csv.reader(
        io.StringIO(text[: 2**20], newline=None), delimiter=separator, skipinitialspace=True
    )
    rows: list[list[str]] = []
    try:
        rows.extend(row for _, row in zip(range(most), reader, strict=False))
    except csv.Error:
        return rows
    return rows


def separator_of(text: str) -> str:
    """The one that splits most rows into the same number of cells; on a tie, not the comma."""
    if declared := re.match(r'"?sep=(.)', text):
        return declared[1]

    def evenness(separator: str) -> int:
        widths = Counter(len(row) for row in first_rows(text, separator) if len(row) > 1)
        return max(widths.values(), default=0)

    return max("\t;|,", key=evenness)

"""What an xlsx shows that its values do not. Sheets are searched as bytes, for speed."""

import io
import re
import zipfile
from operator import itemgetter
from xml.etree import ElementTree

import numpy as np

from netcore.io.cells.formats import format_of
from netcore.io.cells.seen import Cell, Looks
from netcore.io.cells.sheet import letter_of

# Built-in formats that show the currency of whichever computer opens the file.
_LOCAL_CURRENCY = ("5", "6", "7", "8", "42", "44")
_CELL = rb'<c r="([A-Z]{1,3})(\d+)"'
_RUN = re.compile(rb"<r>.*?</r>", re.DOTALL)
# A raised "st" or "er" belongs to its word, as in 1st.
_MARK = re.compile(rb"<t(?: [^>]*)?>[ (]*(?:[\d*, ]+|[a-d])[ )/]*</t>")


def _position(letters: bytes, row: bytes) -> Cell:
    column = 0
    for letter in letters:
        column = column * 26 + letter - 64
    return int(row) - 1, column - 1


def _is_sparse(xml: bytes) -> bool:
    """One stray cell far from the table would have every blank between them held in memory."""
    last = re.compile(_CELL).match(xml, max(xml.rfind(b'<c r="'), 0))
    if not last:
        return False
    wide = set(re.findall(rb'<c r="([A-Z]{2,3})', xml))
    width = max((_position(letters, b"1")[1] + 1 for letters in wide), default=26)
    values = xml.count(b"</c>")
    return int(last[2]) * width > 500_000 + 30 * values


def _closed_up(xml: bytes) -> tuple[bytes, tuple[list[int], list[int]]]:
    """The sheet without its empty rows and columns, and the positions of those that remain."""
    xml = re.sub(rb"<(?:c|row|dimension) [^>]*/>", b"", xml)
    cells = [_position(*found) for found in re.findall(_CELL, xml)]
    rows = {row: i for i, row in enumerate(sorted({row for row, _ in cells}))}
    columns = {column: i for i, column in enumerate(sorted({column for _, column in cells}))}

    def moved(found: re.Match[bytes]) -> bytes:
        row, column = _position(found[1], found[2])
        return f'<c r="{letter_of(columns[column])}{rows[row] + 1}"'.encode()

    return re.sub(_CELL, moved, xml), (list(rows), list(columns))


class Package:
    """Cells are given as a row and a column, counting from 0."""

    def __init__(self, data: bytes) -> None:
        self.data = data
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self.parts = {name: archive.read(name) for name in archive.namelist()}
        links = self._tree("xl/_rels/workbook.xml.rels")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self.paths = {}
        for sheet in self._tree("xl/workbook.xml").iterfind("{*}sheets/*"):
            key = next((v for k, v in sheet.items() if k.endswith("}id")), "")
            path = targets.get(key, "").removeprefix("/xl/")
            self.paths[sheet.get("name", "")] = f"xl/{path}"
        styles = self._tree("xl/styles.xml")
        codes = dict.fromkeys(("9", "10", "67", "68"), "0%")
        for code in styles.iterfind("{*}numFmts/*"):
            codes[code.get("numFmtId", "")] = code.get("formatCode", "")
        fonts = {
            str(i)
            for i, font in enumerate(styles.iterfind("{*}fonts/*"))
            if any(s.get("val") not in ("0", "false") for s in font.iterfind("{*}strike"))
        }
        used = list(enumerate(styles.iterfind("{*}cellXfs/*")))
        self.struck = [i for i, style in used if style.get("fontId") in fonts]
        self.formats = {
            i: form for i, s in used if (form := format_of(codes.get(s.get("numFmtId", ""), "")))
        }
        self.local = [i for i, s in used if s.get("numFmtId") in {*_LOCAL_CURRENCY} - {*codes}]
        self.footnotes = 0
        self.kept: dict[str, tuple[list[int], list[int]]] = {}

    def _tree(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.parts.get(path, b"<none/>"))

    def for_reading(self) -> bytes:
        """The workbook without footnote marks, and with any far-flung sheet closed up."""

        def unmarked(run: re.Match[bytes]) -> bytes:
            if b'"superscript"' in run[0] and _MARK.search(run[0]):
                self.footnotes += 1
                return b"<r><t></t></r>"
            return run[0]

        parts = {
            name: _RUN.sub(unmarked, part) if b'"superscript"' in part else part
            for name, part in self.parts.items()
        }
        for title, path in self.paths.items():
            if _is_sparse(self._xml(title)):
                parts[path], self.kept[title] = _closed_up(parts[path])
        if not self.footnotes and not self.kept:
            return self.data
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return stream.getvalue()

    def _xml(self, title: str) -> bytes:
        return self.parts.get(self.paths.get(title, ""), b"")

    def looks(self, title: str) -> Looks:
        xml = self._xml(title)
        looks = Looks(broken=self.broken(title), struck=self._styled(xml, self.struck))
        for form in dict.fromkeys(self.formats.values()):
            styles = [i for i, other in self.formats.items() if other == form]
            looks.formats[form] = self._styled(xml, styles)
        looks.local_currency = self._styled(xml, self.local)
        looks.hidden_rows, looks.hidden_columns = self.hidden(title)
        ranges = re.findall(rb'<mergeCell ref="([A-Z]+)(\d+):([A-Z]+)(\d+)"', xml)
        looks.merged = [(*_position(a, b), *_position(c, d)) for a, b, c, d in ranges]
        return looks

    def _styled(self, xml: bytes, styles: list[int]) -> np.ndarray:
        if not any(b' s="%d"' % style in xml for style in styles):
            return np.empty((0, 2), dtype=int)
        wanted = "|".join(map(str, styles)).encode()
        found = re.findall(_CELL + rb'(?: t="\w+")? s="(?:%b)"' % wanted, xml)
        letters = list(map(itemgetter(0), found))
        positions = {letter: _position(letter, b"1")[1] for letter in set(letters)}
        rows = np.fromiter(map(int, map(itemgetter(1), found)), int) - 1
        return np.column_stack([rows, np.fromiter(map(positions.get, letters), int)])

    def broken(self, title: str) -> dict[Cell, str]:
        """Errors, and formulas with no saved result. #N/A only says that there is no figure."""
        xml = self._xml(title)
        if b"<f" not in xml and b't="e"' not in xml:
            return {}
        formula = rb"(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)"
        error = _CELL + rb'[^>]* t="e"[^>]*>' + formula + rb"?<v>(#(?!N/A)[^<]*)"
        unsaved = _CELL + rb'(?![^>]* t="str")[^>]*>' + formula + rb"(?:<v ?/>|<v></v>)?</c>"
        cells = {_position(c, r): text.decode() for c, r, text in re.findall(error, xml)}
        return cells | {_position(c, r): "#UNSAVED!" for c, r in re.findall(unsaved, xml)}

    def hidden(self, title: str) -> tuple[set[int], set[int]]:
        xml = self._xml(title)
        rows: set[int] = set()
        columns: set[int] = set()
        if b' hidden="' in xml:
            for tag in re.findall(rb'<(?:row|col) [^>]*hidden="(?:1|true)"[^>]*>', xml):
                at = {k: int(v) for k, v in re.findall(rb' (r|min|max)="(\d+)"', tag)}
                if b"r" in at:
                    rows.add(at[b"r"] - 1)
                columns.update(range(at.get(b"min", 1) - 1, min(at.get(b"max", 0), 2**14)))
        return rows, columns

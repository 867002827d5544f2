"""What an xlsx shows that its values do not. Sheets are searched as bytes, for speed."""

import io
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from netcore.io.cells.formats import format_of

Cell = tuple[int, int]
_CELL = rb'<c r="([A-Z]{1,3})(\d+)"'
_RUN = re.compile(rb"<r>.*?</r>", re.DOTALL)
# A raised "st" or "er" belongs to its word, as in 1st.
_MARK = re.compile(rb"<t(?: [^>]*)?>[ (]*(?:[\d*, ]+|[a-d])[ )/]*</t>")


def _position(letters: bytes, row: bytes) -> Cell:
    column = 0
    for letter in letters:
        column = column * 26 + letter - 64
    return int(row) - 1, column - 1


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
            self.paths[sheet.get("name")] = f"xl/{path}"
        styles = self._tree("xl/styles.xml")
        codes = {"9": "0%", "10": "0%"}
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
        self.footnotes = 0

    def _tree(self, path: str) -> ElementTree.Element:
        return ElementTree.fromstring(self.parts.get(path, b"<none/>"))

    def without_footnotes(self) -> bytes:
        def unmarked(run: re.Match[bytes]) -> bytes:
            if b'"superscript"' in run[0] and _MARK.search(run[0]):
                self.footnotes += 1
                return b"<r><t></t></r>"
            return run[0]

        parts = {
            name: _RUN.sub(unmarked, part) if b'"superscript"' in part else part
            for name, part in self.parts.items()
        }
        if not self.footnotes:
            return self.data
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        return stream.getvalue()

    def _xml(self, title: str) -> bytes:
        return self.parts.get(self.paths.get(title, ""), b"")

    def styled(self, title: str, styles: list[int]) -> Iterator[tuple[Cell, int]]:
        if styles:
            wanted = "|".join(map(str, styles)).encode()
            for found in re.finditer(_CELL + rb'[^>]*? s="(%b)"' % wanted, self._xml(title)):
                yield _position(found[1], found[2]), int(found[3])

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

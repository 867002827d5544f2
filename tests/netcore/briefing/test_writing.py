import io
import zipfile
from dataclasses import replace

import docx
import lxml.html
import openpyxl
import pptx
import pytest
from pptx.enum.shapes import MSO_SHAPE_TYPE

from netcore.analyses.briefing.document import Document, Point, Section
from netcore.briefing.writing import SUFFIXES, write
from netcore.errors import InputError
from tests.documents import CAVEAT, CLAIM, NAMES, ODD, document, faults, listing, texts_on


def opened(reader, suffix, briefing):
    return reader(io.BytesIO(write(briefing, suffix)))


@pytest.fixture(scope="module")
def word():
    return opened(docx.Document, ".docx", document())


@pytest.fixture(scope="module")
def deck():
    return opened(pptx.Presentation, ".pptx", document())


def styled(file, *styles):
    return [p for p in file.paragraphs if p.style.name in styles]


def test_word_has_real_headings_and_the_findings_have_a_page_to_themselves(word):
    headings = [(p.text, p.paragraph_format.page_break_before) for p in styled(word, "Heading 1")]
    assert headings == [
        ("From the supervisor", None),
        ("Main findings", None),
        ("Contagion", True),
        ("Annex", True),
    ]
    assert styled(word, "Summary Text")[0].text == CLAIM
    assert styled(word, "Caveat")[0].text == f"Caveat: {CAVEAT}"


def test_a_long_foreword_follows_the_findings():
    file = opened(docx.Document, ".docx", document((), foreword="A long preamble. " * 500))
    assert [p.text for p in styled(file, "Heading 1")][:2] == [
        "Main findings",
        "From the supervisor",
    ]


def test_word_tables_can_be_edited_and_repeat_their_headings(word):
    table = word.tables[0]
    rows = [tuple(cell.text for cell in row.cells) for row in table.rows]
    assert rows == [listing().headings, *listing().cells]
    assert len(table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")) == 1
    page = word.sections[0]
    room = page.page_width - page.left_margin - page.right_margin
    assert sum(column.width for column in table.columns) == pytest.approx(room, rel=0.001)


def test_word_numbers_its_captions_and_describes_its_pictures(word):
    captions = ["".join(p._p.xpath(".//w:t/text()")) for p in styled(word, "Caption")]
    assert captions == ["Figure 1. The bars", "Table 1. Every bank"]
    assert word.element.xpath("//wp:docPr/@descr") == ["What the bars show."]


def test_every_page_is_marked_and_numbered(word):
    (page,) = word.sections
    assert page.header.paragraphs[0].text == "Confidential <R&D>"
    assert page.footer.paragraphs[0].text.startswith("Synthetic data")
    assert page.footer.part.element.xpath("//w:fldSimple/@w:instr") == ["PAGE"]


def test_each_finding_is_the_title_of_one_slide(deck):
    titles = [slide.shapes.title.text for slide in deck.slides]
    assert titles.count(CLAIM) == titles.count("Lending rose by 4.2%.") == 1
    slide = deck.slides[titles.index(CLAIM)]
    assert f"Caveat: {CAVEAT}" in texts_on(slide)
    (picture,) = (s for s in slide.shapes if s.shape_type == MSO_SHAPE_TYPE.PICTURE)
    assert picture.element.xpath(".//p:cNvPr/@descr") == ["What the bars show."]


def test_every_slide_is_marked_and_nothing_on_it_overlaps(deck):
    for slide in deck.slides:
        assert {"Confidential <R&D>", "Synthetic data"} <= set(texts_on(slide))
    assert faults(deck) == []


def test_a_long_table_goes_on_under_the_same_headings(deck):
    tables = [s.table for slide in deck.slides for s in slide.shapes if s.has_table]
    parts = [[tuple(cell.text for cell in row.cells) for row in t.rows] for t in tables[:-1]]
    assert [part[0] for part in parts] == [listing().headings] * 2
    assert tuple(row for part in parts for row in part[1:]) == listing().cells


def test_text_that_is_longer_than_a_slide_is_all_there():
    words = [f"word{n}" for n in range(900)]
    long = " ".join(words)
    point = Point("Many fail", f"{', '.join(NAMES[:12])} fail.", caveat=long)
    briefing = document((), foreword=long, summary=(point,), record=(("Command", long),))
    file = opened(pptx.Presentation, ".pptx", briefing)
    written = " ".join(t for s in file.slides for t in s.element.xpath(".//a:t/text()")).split()
    assert [word for word in written if word.startswith("word")] == words * 4
    assert faults(file) == []


def test_the_web_page_keeps_text_as_text_and_needs_no_other_file():
    marking = '"; } </style><script>alert(1)</script>'
    page = lxml.html.fromstring(write(document(marking=marking), ".html").decode())
    assert page.xpath("//script") == []
    assert page.xpath("//header/text()") == [marking]
    assert set(ODD) <= set(page.xpath("//td/text()"))
    assert [address[:15] for address in page.xpath("//@src | //@href")] == ["data:image/png;"]
    assert page.xpath("//img/@alt") == ["What the bars show."]


def test_the_workbook_has_every_row_unrounded_and_no_formula():
    short = replace(listing(), cells=listing().cells[:2])
    briefing = document((), annex=(Section("Tables", blocks=(short, short)),))
    book = opened(openpyxl.load_workbook, ".xlsx", briefing)
    assert book.sheetnames == ["Findings", "Every bank", "Every bank 2", "About"]
    rows = list(book["Every bank"].values)
    assert len(rows) == 31
    assert rows[1] == (ODD[0], 1000.123, 0, "Synthetic data", "Confidential <R&D>")
    assert (book["Every bank"]["A5"].value, book["Every bank"]["A5"].data_type) == ("=1+1", "s")


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_control_characters_are_dropped(suffix):
    content = write(Document("Ba\x00n\x1bk\ud800s\uffff", "", marking="x" * 300), suffix)
    if suffix != ".html":
        archive = zipfile.ZipFile(io.BytesIO(content))
        content = b"".join(map(archive.read, archive.namelist()))
    assert b">Banks<" in content


@pytest.mark.parametrize("suffix", [".docx", ".pptx", ".html"])
def test_progress_rises_and_can_stop_the_work(suffix):
    seen = []

    def watch(done, message):
        seen.append((done, message))
        if message == "Table 2":
            raise KeyboardInterrupt

    briefing = document((), annex=(Section("Tables", blocks=(listing(1),) * 4),))
    with pytest.raises(KeyboardInterrupt):
        write(briefing, suffix, progress=watch)
    assert seen == [(0, "Table 1"), (0.25, "Table 2")]


def test_another_format_is_refused():
    with pytest.raises(InputError, match=r"Choose from \.docx"):
        write(document(), ".pdf")


def test_two_scenarios_with_the_same_finding_are_told_apart():
    points = tuple(
        Point(name, "Nobody fails.", is_conditional=True) for name in ("Mild", "Adverse")
    )
    briefing = Document("Two", "", summary=points, sections=(Section("Scenarios", points[:1]),))
    titles = [s.shapes.title.text for s in opened(pptx.Presentation, ".pptx", briefing).slides]
    assert sorted(titles[2:]) == ["Adverse: Nobody fails.", "Mild: Nobody fails."]

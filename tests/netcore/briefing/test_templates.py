import io
import zipfile

import docx
import pptx
import pytest
from docx.shared import Mm, RGBColor
from pptx.util import Pt

from netcore.briefing import templates
from netcore.briefing.writing import check_template, write
from netcore.errors import InputError
from tests.documents import CLAIM, document, faults

SECRET = "Old Secret Bank"


def saved(file):
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


def parts(content):
    archive = zipfile.ZipFile(io.BytesIO(content))
    return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


def retyped(content, old, new):
    members = parts(content)
    members["[Content_Types].xml"] = members["[Content_Types].xml"].replace(old, new)
    return zipped(members)


@pytest.fixture(scope="module")
def letterhead():
    """Last year's paper, with few styles, a cover's own header, and two sections."""
    file = docx.Document()
    file.styles["Heading 1"].font.color.rgb = RGBColor(0, 99, 0)
    page = file.sections[0]
    page.left_margin = Mm(45)
    page.different_first_page_header_footer = True
    page.header.paragraphs[0].text = "Central Bank"
    page.first_page_header.paragraphs[0].text = "Central Bank, Financial Stability"
    file.add_comment(file.add_paragraph(SECRET).runs, SECRET, author=SECRET)
    file.part.relate_to(
        "https://example.org/Old Secret Bank", f"{docx.oxml.ns.nsmap['r']}/hyperlink", True
    )
    file.add_section()
    file.core_properties.keywords = SECRET
    for style in list(file.styles):
        if style.name not in ("Normal", "Heading 1", "Header"):
            style.delete()
    return retyped(saved(file), b"document.main", b"template.main")


@pytest.fixture(scope="module")
def old_talk():
    """In 4:3, with a slide and its notes."""
    file = pptx.Presentation()
    slide = file.slides.add_slide(file.slide_layouts[1])
    slide.shapes.title.text = SECRET
    slide.notes_slide.notes_text_frame.text = SECRET
    file.core_properties.author = SECRET
    return retyped(saved(file), b"presentation.main", b"template.main")


def test_a_word_template_gives_its_look_and_its_headers(letterhead):
    assert check_template("House.DOTX", letterhead) == ".docx"
    file = docx.Document(io.BytesIO(write(document(), ".docx", letterhead)))
    assert file.styles["Heading 1"].font.color.rgb == RGBColor(0, 99, 0)
    assert file.paragraphs[0].style.name == "Title"
    (page,) = file.sections
    assert [p.text for p in page.header.paragraphs] == ["Central Bank", "Confidential <R&D>"]
    assert page.first_page_header.paragraphs[-1].text == "Confidential <R&D>"
    room = page.page_width - page.left_margin - page.right_margin
    assert file.inline_shapes[0].width == pytest.approx(room, rel=0.001)


def test_an_earlier_briefing_as_the_template_does_not_keep_its_marking():
    earlier = write(document((), marking="Public", basis="Reported"), ".docx")
    (page,) = docx.Document(io.BytesIO(write(document(()), ".docx", earlier))).sections
    assert [p.text for p in page.header.paragraphs] == ["Confidential <R&D>"]
    assert "Reported" not in page.footer.part.element.xml


def test_slides_fit_a_narrow_template(old_talk):
    assert check_template("house.potx", old_talk) == ".pptx"
    file = pptx.Presentation(io.BytesIO(write(document(), ".pptx", old_talk)))
    assert file.slide_width == Pt(720)
    assert {slide.slide_layout.name for slide in file.slides} == {"Title Slide", "Title Only"}
    assert faults(file) == []


def test_slides_have_titles_and_keep_off_the_logo_where_the_only_layout_is_blank():
    file = pptx.Presentation()
    logo = file.slides.add_slide(file.slide_layouts[6]).shapes.add_shape(
        1, 0, Pt(480), Pt(99), Pt(50)
    )
    file.slide_master.shapes.element.append(logo.element)
    for layout in list(file.slide_layouts):
        if layout.name != "Blank":
            file.slide_layouts.remove(layout)
    made = pptx.Presentation(io.BytesIO(write(document(()), ".pptx", saved(file))))
    assert CLAIM in [slide.shapes.title.text for slide in made.slides]
    assert max(s.top + s.height for slide in made.slides for s in slide.shapes) <= Pt(480)
    assert faults(made) == []


def test_nothing_that_a_template_said_is_left(letterhead, old_talk):
    for suffix, template in {".docx": letterhead, ".pptx": old_talk}.items():
        members = parts(write(document(()), suffix, template))
        assert [name for name, member in members.items() if SECRET.encode() in member] == []
        assert [name for name in members if name.startswith("docProps")] == ["docProps/core.xml"]


def test_a_template_that_cannot_be_used_is_refused_with_the_cause(letterhead, old_talk):
    broken = zipped(parts(letterhead) | {"word/document.xml": b"<w:document"})
    macros = retyped(letterhead, b"wordprocessingml.template.main", b"macroEnabled.main")
    for name, content, cause in [
        ("house.pdf", letterhead, "must be a .docx, .dotx"),
        ("house.docx", b"", "is damaged"),
        ("house.docx", letterhead[:3000], "is damaged"),
        ("house.docx", broken, "is damaged"),
        ("house.docx", old_talk, "is not a Word file"),
        ("house.docx", macros, "macros"),
        ("house.pptx", b"\xd0\xcf\x11\xe0" + bytes(99), "has a password"),
        ("house.pptx", bytes(templates.MOST_BYTES + 1), "over 20 MB"),
    ]:
        with pytest.raises(InputError, match=cause):
            check_template(name, content)


def test_a_template_is_not_unpacked_past_the_limit(letterhead, monkeypatch):
    monkeypatch.setattr(templates, "_MOST_UNPACKED", 1000)
    with pytest.raises(InputError, match="too large once unpacked"):
        check_template("house.docx", letterhead)


def test_text_takes_the_colour_of_a_dark_templates_own():
    file = pptx.Presentation()
    file.slide_master.element.xpath(".//p:bodyStyle/a:lvl1pPr//a:schemeClr")[0].set("val", "bg1")
    made = pptx.Presentation(io.BytesIO(write(document(()), ".pptx", saved(file))))
    boxes = made.slides[1].element.xpath(".//p:sp[not(.//p:ph)]")
    assert {c for box in boxes for c in box.xpath(".//a:rPr/a:solidFill/*/@val")} == {"bg1"}

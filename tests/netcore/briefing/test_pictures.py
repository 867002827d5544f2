"""Labels are checked as matplotlib sets them, not as the layout expects them."""

import itertools
import math

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from netcore.analyses.briefing.drawings import Bars, Node, Rounds, Stage, Trend, Trends, Web
from netcore.briefing.pictures import drawn, lettering
from tests.documents import NAMES, SHORT, shapes

PAGE = (482, 600, 1)
SLIDE = (874, 360, 1.4)


@pytest.fixture
def draw(monkeypatch):
    """Gives the image and its figure, which is not rendered."""
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    return lambda shape, *frame: (drawn(shape, *frame), figures[-1])


def labels(figure):
    """Each text, and its box without the space between lines."""
    renderer = FigureCanvasAgg(figure).get_renderer()
    texts = [artist for artist in figure.artists if hasattr(artist, "get_text")]
    return [(text.get_text(), text.get_window_extent(renderer).expanded(1, 0.6)) for text in texts]


@pytest.mark.parametrize("frame", [PAGE, SLIDE], ids=["page", "slide"])
@pytest.mark.parametrize("kind", ["bars", "trends", "web", "rounds"])
def test_the_fullest_drawing_has_no_label_cut_covered_or_small(draw, kind, frame):
    image, figure = draw(shapes()[kind], *frame)
    found = labels(figure)
    for text, box in found:
        assert figure.bbox.padded(1).contains(*box.min), text
        assert figure.bbox.padded(1).contains(*box.max), text
    for (one, box), (other, other_box) in itertools.combinations(found, 2):
        assert not box.overlaps(other_box), (one, other)
    assert image.width <= frame[0] + 0.01
    assert image.height <= frame[1] + 0.01
    assert image.zoom >= 0.75 * frame[2]


@pytest.mark.parametrize(("kind", "names"), [("web", NAMES), ("rounds", SHORT[:24])])
def test_every_bank_is_named_in_whole_words(draw, kind, names):
    image, figure = draw(shapes(names)[kind], *PAGE)
    written = " ".join(text for text, _ in labels(figure)) + image.key
    assert [name for name in names if name not in written] == []


def test_bars_are_to_scale_and_an_unknown_figure_is_not_a_zero(draw):
    shape = Bars(tuple("ABCD"), {"Loss": (1200.0, -300.0, math.nan, -0.01)}, "EUR m")
    _, figure = draw(shape, *PAGE)
    first, second, third, _ = (a for a in figure.artists if isinstance(a, Rectangle))
    assert first.get_x() == second.get_x()
    assert first.get_width() == pytest.approx(-4 * second.get_width())
    assert third.get_width() == 0
    assert [text for text, _ in labels(figure)][2::2] == ["1,200.0", "−300.0", "–", "0.0"]


def test_a_trend_starts_from_zero(draw):
    _, figure = draw(Trends(("Q1", "Q2"), (Trend("Capital", {"All": (990.0, 1000.0)}, 0),)), *PAGE)
    assert "0" in [text for text, _ in labels(figure)]


def test_dollar_signs_are_not_a_formula():
    assert drawn(Bars((r"$\nosuch{$",), {"": (1.0,)}, ""), 200, 100).png.startswith(b"\x89PNG")


@pytest.mark.filterwarnings("error")
def test_a_name_that_no_font_can_draw_is_numbered_and_spelt_out(monkeypatch):
    monkeypatch.setattr(lettering, "_families", lambda: ("DejaVu Sans",))
    monkeypatch.setattr(lettering, "_family_with", lettering._family_with.__wrapped__)
    shape = Bars(("中国银行", "Crédit", "交通银行"), {"": (1.0, 2.0, 3.0)}, "")
    assert drawn(shape, 200, 100).key == "[1] 中国银行; [2] 交通银行"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "shape",
    [
        Bars((), {}, ""),
        Bars(("A", "B"), {"": (0.0, math.inf)}, ""),
        Trends((), ()),
        Trends(("2026",), (Trend("One", {"All": (0.0,)}, 0),)),
        Web((), (), {}),
        Web((Node("Alone", 0),), (), {}),
        Web(tuple(Node(name, math.nan) for name in "ABCDE"), (), {}),
        Rounds((), (), ()),
        Rounds((Node("Alone", 1, "trigger"),), (), (Stage("First", (0,)), Stage("Then", ()))),
    ],
)
def test_one_bank_or_none_still_draws(shape):
    assert drawn(shape, 200, 100).height > 0

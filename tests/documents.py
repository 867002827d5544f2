"""A briefing made by hand, with every kind of block and the names that break documents."""

import itertools
import math

import pandas as pd
from matplotlib.transforms import Bbox

from netcore.analyses.briefing.document import Document, Listing, Point, Section, Words
from netcore.analyses.briefing.drawings import (
    Bars,
    Drawing,
    Link,
    Node,
    Rounds,
    Stage,
    Trend,
    Trends,
    Web,
)

ODD = ("Smith & Sons <Holdings>", "Crédit Écureuil", "中国工商银行", "=1+1", "US$ and A$ \\Bank")
NAMES = (*ODD, *(f"Landesbank Nordwestmark Girozentrale {n}" for n in range(10, 35)))
SHORT = (*ODD, *(f"Nordwestmark {n}" for n in range(10, 35)))
PERIODS = ("2025Q3", "2025Q4", "2026Q1", "2026Q2")
CLAIM = f"If {ODD[0]} fails, {ODD[1]} and {ODD[2]} follow, and 31.4% of all capital is lost."
CAVEAT = "Creditors are taken to lose all of their claim, and nobody steps in."


def nodes(names):
    roles = ["trigger", *["fails"] * 7, "fails anyway", *["hit"] * 4, *["plain"] * 17]
    return tuple(
        Node(name, 30 - i, role, "" if role == "plain" else f"loses {140 - 9 * i}%")
        for i, (name, role) in enumerate(zip(names, roles, strict=False))
    )


def shapes(names=SHORT):
    """One of each, as full as it may be."""
    links = tuple(Link(i // 3, i, 1 + i % 7, marked=i < 8) for i in range(1, 30))
    members = [(0,), (1, 2), tuple(range(3, 9)), tuple(range(9, 21)), (21, 22), (23,)]
    stages = [Stage(f"Round {i}", m, "and 112 more" * (i == 3)) for i, m in enumerate(members)]
    lines = {"This bank": (1200.0, math.nan, 1350.0, 1500.0), "Peers": (900.0, 950.0, 0.0, 1490.0)}
    charts = (
        Trend("Capital (EUR m)", lines, 0),
        Trend("Nothing at all", {"All": (0.0,) * 4}),
        Trend("Not known", {"All": (math.nan,) * 4}),
        Trend("Headroom over the minimum, in percentage points", {"All": (0.4, 0.1, -0.2, 0.3)}),
    )
    figures = (140.5, 80.0, math.nan, 0.0, -12.0, 33.3, 20.0, 9.0)
    return {
        "bars": Bars(NAMES[:8], {"2026Q1": figures, "2026Q2": figures[::-1]}, "% of capital"),
        "trends": Trends(PERIODS, charts, PERIODS[2:]),
        "web": Web(nodes(names), links, {"trigger": "Fails first", "fails": "Is brought down"}),
        "rounds": Rounds(nodes(names), links, tuple(stages)),
    }


def listing(rows=30):
    headings = ("Bank", "Capital (EUR m)", "Capital lost (%)")
    whole = [(NAMES[i % 30], 1000.123 * (i + 1), i / 3) for i in range(rows)]
    cells = tuple((name, f"{capital:,.0f}", f"{lost:.1f}") for name, capital, lost in whole)
    whole = pd.DataFrame(whole, columns=headings)
    return Listing(
        "Every bank", headings, cells, (False, True, True), whole=whole, note="As filed."
    )


def document(drawn=("bars",), **changes):
    drawings = tuple(
        Drawing(f"The {kind}", shapes()[kind], says=f"What the {kind} show.", note="Synthetic.")
        for kind in drawn
    )
    other = Point("What changed", "Lending rose by 4.2%.", more="Most of it is one claim.")
    point = Point("The worst failure", CLAIM, caveat=CAVEAT, blocks=drawings)
    command = Words('knockon report "banks" --period 2026Q2', "command")
    parts = {
        "marking": "Confidential <R&D>",
        "basis": "Synthetic data",
        "foreword": "For decision.\nSecond paragraph.",
        "summary": (Point(point.subject, CLAIM, caveat=CAVEAT), other),
        "sections": (Section("Contagion", (point,)),),
        "annex": (Section("Tables", blocks=(listing(), command)),),
        "record": (("Version", "3fa9c1"), ("Period", "2026Q2")),
    }
    return Document("Interbank contagion", "2026Q2", **parts | changes)


def texts_on(slide):
    return [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]


def faults(presentation):
    """The shapes that leave their slide, or lie on another, by more than a point."""
    found = []
    for number, slide in enumerate(presentation.slides, 1):
        boxes = [
            (s.name, Bbox.from_bounds(s.left, s.top, s.width, s.height).padded(-12_700))
            for s in slide.shapes
        ]
        whole = Bbox.from_bounds(0, 0, presentation.slide_width, presentation.slide_height)
        for name, box in boxes:
            if not (whole.contains(*box.min) and whole.contains(*box.max)):
                found.append((number, name))
        pairs = itertools.combinations(boxes, 2)
        found += [(number, a, b) for (a, one), (b, other) in pairs if one.overlaps(other)]
    return found

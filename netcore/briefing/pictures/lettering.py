"""Fonts for a picture's labels, from those that this machine has."""

import unicodedata
from functools import cache, lru_cache

from matplotlib.font_manager import FontProperties, findfont, fontManager, get_font
from matplotlib.textpath import text_to_path

# Each at the size where it looks like 9-point Arial. The last comes with matplotlib.
_FACES = {"Calibri": 10.0, "Carlito": 10.0, "Arial": 9.0, "Liberation Sans": 9.0}
_ALWAYS_THERE = "DejaVu Sans"
_OTHER_SCRIPTS = (
    "Microsoft YaHei",
    "Microsoft JhengHei",
    "Yu Gothic",
    "Malgun Gothic",
    "PingFang SC",
    "Hiragino Sans GB",
    "Noto Sans CJK SC",
    "Noto Sans CJK JP",
    "Source Han Sans SC",
    "WenQuanYi Zen Hei",
    "WenQuanYi Micro Hei",
    "SimSun",
    "Nirmala UI",
    "Leelawadee UI",
    "Noto Sans Devanagari",
    "Noto Sans Thai",
    "Arial Unicode MS",
    "Droid Sans Fallback",
)


class Lettering:
    """A label that no font can draw becomes a number, which `key` explains in ordinary text."""

    def __init__(self) -> None:
        self._numbers: dict[str, str] = {}

    def legible(self, label: str) -> str:
        label = unicodedata.normalize("NFC", " ".join(label.split()))
        if all(map(_family_with, label)):
            return label
        return self._numbers.setdefault(label, f"[{len(self._numbers) + 1}]")

    @property
    def key(self) -> str:
        return "; ".join(f"{number} {label}" for label, number in self._numbers.items())


def font_for(text: str, bold: bool = False) -> FontProperties:
    needed = {_family_with(letter) for letter in text}
    first, *others = _families()
    return FontProperties(
        family=[first, *(family for family in others if family in needed)],
        size=_FACES.get(first, 8.5),
        weight="bold" if bold else "normal",
    )


@lru_cache(maxsize=4096)
def measured(text: str, bold: bool = False) -> float:
    """The width in points."""
    if not text:
        return 0.0
    width, _, _ = text_to_path.get_text_width_height_descent(text, font_for(text, bold), False)
    return 1.03 * width + 1  # letters grow a little when they are fitted to the pixels


@cache
def _families() -> tuple[str, ...]:
    here = {font.name for font in fontManager.ttflist}
    faces = [face for face in _FACES if face in here]
    return (*faces[:1], _ALWAYS_THERE, *(name for name in _OTHER_SCRIPTS if name in here))


@lru_cache(maxsize=4096)
def _family_with(letter: str) -> str:
    for family in _families():
        if get_font(findfont(FontProperties(family=[family]))).get_char_index(ord(letter)):
            return family
    return ""

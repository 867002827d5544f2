"""Where her own words mention a bank, however she has typed its name."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping

NO_SPACES = "\u2e80-\u9fff\uac00-\ud7af"
"""Chinese, Japanese and Korean names stand in a sentence with no space round them."""
WORD = re.compile(r"[^\W\d_]{4,}")
_LETTER = f"[^\\W_{NO_SPACES}]"
_HUMP = "(?-i:(?<=[a-z])(?=[A-Z]))"  # as in "FirstNationalCapped"
_PART = re.compile(r"[^\W_]+")
_GAP = r"[ _&'’()-]"


def unaccented(text: str) -> str:
    """Letter for letter, so that a place in it is the same place in `text`."""
    if text.isascii():
        return text
    return "".join(
        unicodedata.normalize("NFD", letter)[0] if letter < "\u2000" else letter for letter in text
    )


def parts_of(name: str) -> list[str]:
    return _PART.findall(unaccented(name).lower())


def alone(term: str) -> str:
    return f"(?<!{_LETTER}){re.escape(term)}(?!{_LETTER})"


def pattern_of(name: str) -> str:
    """For unaccented text. It takes "&" for "and", "SA" for "S.A.", and words run together."""
    pieces = re.split(r"((?:[\W_]|(?<= )and(?= ))+)", unaccented(name))
    if not any(pieces[::2]):
        return alone(name)
    pattern = ""
    for place, piece in enumerate(pieces):
        if place % 2 == 0:
            pattern += re.escape(piece)
        elif not (pieces[place - 1] and pieces[place + 1]):
            pattern += f"(?:{re.escape(piece)})?"
        elif piece == " " and len(pieces[place + 1]) == 1:
            pattern += "[ _-]"  # "Bank S" is neither "banks" nor "bank's"
        else:
            both = "|and" if "&" in piece or "and" in piece else ""
            pattern += f"(?:{re.escape(piece)}|(?:{_GAP}{both}){{0,5}})"
    return f"(?:(?<!{_LETTER})|{_HUMP}){pattern}(?:(?!{_LETTER})|{_HUMP})"


def mentions(
    plain: str, codes: Mapping[str, str], own_words: Mapping[str, Collection[str]], any_case: bool
) -> Iterator[tuple[int, int, str]]:
    """The start, end and code of each in unaccented text. `codes` are by pattern, longest first.

    A mention takes in the words beside it that are of the same bank's name, since "Bank KTRW
    Savings and Loan" would tell the reader who Bank KTRW is wherever it appears.
    """
    if not codes:
        return
    hits = list(re.finditer("|".join(f"({pattern})" for pattern in codes), plain))
    in_order = list(codes.values())
    end = 0
    for hit, limit in zip(hits, [*(x.start() for x in hits[1:]), len(plain)], strict=False):
        code = in_order[(hit.lastindex or 1) - 1]
        before = plain[end : hit.start()][::-1]
        start = hit.start() - _reach(before, own_words[code], any_case, step=-1)
        end = hit.end() + _reach(plain[hit.end() : limit], own_words[code], any_case, step=1)
        yield start, end, code


def _reach(text: str, words: Collection[str], any_case: bool, step: int) -> int:
    """How far the name goes on into `text`, which is written backwards if `step` is -1."""
    reach = 0
    read = 0
    for hit in re.finditer(rf"{_GAP}*([^\W_]+)", text):
        word = hit[1][::step]
        if hit.start() != read or word.lower() not in words:
            break
        read = hit.end()
        # A name does not end on "of" or "and".
        if len(word) > 3 if any_case else word[0].isupper():
            reach = read
    return reach

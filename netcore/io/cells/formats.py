"""What a number format does to the meaning of a number. Its rounding is ignored."""

import re
from dataclasses import dataclass
from decimal import Decimal

_LITERAL = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])'
_CURRENCY = r"[$€£¥]|\b(?:EUR|USD|GBP|CHF|JPY)\b"


@dataclass(frozen=True)
class Format:
    power: int = 0
    width: int = 0
    before: str = ""
    after: str = ""

    def show(self, value: float) -> str:
        text = f"{Decimal(repr(value)).scaleb(self.power).normalize():f}"
        if re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text):
            text += "0"  # or the point could be taken to mark thousands
        return f"{self.before}{text.zfill(self.width)}{self.after}"


def format_of(code: str) -> Format | None:
    """None for a format that leaves the meaning alone."""
    code = code.split(";")[0]
    bare = re.sub(_LITERAL, "", code).strip()
    if re.search("[a-zA-Z@/]", bare) or not re.search("[0#]", bare):
        return None
    if "%" in bare:
        return Format(power=2, after="%")
    if re.fullmatch("00+", code):
        return Format(width=len(code))
    words = "".join(map("".join, re.findall(_LITERAL, code)))
    currency = re.search(_CURRENCY, words)
    unit = re.search(r"\b(k|m|mn|mio|bn|mrd)\b", words, re.IGNORECASE)
    commas = re.search(r"[0#?](,+)(?![,0#?])", bare)
    if not (currency or commas):
        return None
    sign = currency[0] if currency else ""
    before = sign if len(sign) == 1 else ""
    after = ("" if before else sign, unit[0] if unit else "")
    power = -3 * len(commas[1]) if commas else 0
    return Format(power, 0, before, "".join(f" {word}" for word in after if word))

"""What a number format does to the meaning of a number. Its rounding is ignored."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

_LITERAL = r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([$€£¥])'
_CURRENCY = (
    r"[$€£¥]|\b(?:EUR|USD|GBP|CHF|JPY|SEK|NOK|DKK|PLN|CZK|HUF|RON|CAD|AUD|NZD|CNY|HKD|SGD|INR|KRW"
    r"|BRL|MXN|ZAR|TRY)\b"
)


@dataclass(frozen=True)
class Format:
    power: int = 0
    width: int = 0
    before: str = ""
    after: str = ""

    def show(self, texts: pd.Series) -> pd.Series:
        """From numbers as `written` gives them."""
        if self.power:
            # Moving the point in the text keeps 0.14 from becoming 14.000000000000002.
            tiny = texts.str.contains("e", regex=False)
            moved = texts.mask(~tiny, texts + f"e{self.power}").astype("float64[pyarrow]")
            values = moved.to_numpy(float) * np.where(tiny, 10.0**self.power, 1)
            texts = written(values).set_axis(texts.index)
        # A fourth decimal, or the point could be taken to mark thousands.
        texts = texts.mask(texts.str.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}"), texts + "0")
        if self.width:
            texts = texts.str.zfill(self.width)
        return self.before + texts + self.after


def written(values: np.ndarray) -> pd.Series:
    """Numbers as text, at full precision."""
    import pyarrow

    texts = pd.Series(pyarrow.array(values, pyarrow.float64()).cast("string"), dtype="str")
    long = texts.str.contains("e", regex=False).to_numpy()  # such as a code of eleven digits
    if long.any():
        texts[long] = [repr(value).removesuffix(".0") for value in values[long].tolist()]
    return texts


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

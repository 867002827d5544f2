"""Users' text without the characters that XML, and so Word and PowerPoint, cannot hold."""

import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass, replace
from typing import Any

_BREAKS = re.compile("\r\n|[\r\x0b\x0c\x85\u2028\u2029]")
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def cleaned(value: Any) -> Any:
    """A document, or any part of one, with every text in it cleaned."""
    if isinstance(value, str):
        return _FORBIDDEN.sub("", _BREAKS.sub("\n", value)).replace("\t", " ")
    if isinstance(value, tuple | list):
        return tuple(map(cleaned, value))
    if isinstance(value, Mapping):
        return {cleaned(key): cleaned(item) for key, item in value.items()}
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{f.name: cleaned(getattr(value, f.name)) for f in fields(value)})
    return value

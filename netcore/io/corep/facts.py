"""The facts of one filing, checked and laid out as its templates. Every format ends here."""

import math
import re
import unicodedata
from collections import defaultdict

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.io.corep import codes
from netcore.io.corep.filing import (
    LARGE_EXPOSURES,
    NO_ROWS,
    NUMBER_COLUMNS,
    TEXT_COLUMNS,
    Filing,
    Unreadable,
    quoted,
)
from netcore.io.corep.identity import Named

Key = tuple[str, ...]
_AFTER_BOTH = 330
_CONTROLS = re.compile(r"[\x00-\x1f\x7f]")
_MEANINGS = {
    place: {code: meaning for meaning, choices in options.items() for code in choices}
    for place, options in codes.CHOICES.items()
}


class Facts:
    """A fact's key is empty in C 01 to C 03, and otherwise holds the values of `codes.KEYS`."""

    def __init__(self, source: str, module: str, framework: str = "") -> None:
        self.source = source
        self.module = module
        self.framework = framework
        self.unknown: list[str] = []  # facts about a counterparty that fit no column
        self.doubts: list[str] = []
        self.declared: set[int] = set()  # the templates that its filing indicators promise
        self._rows: dict[int, dict[Key, dict[int, str | float]]] = defaultdict(dict)
        self._strange: set[str] = set()

    def add(self, template: int, code: int, key: Key, text: str) -> None:
        """A fact as XBRL writes it."""
        if template < 27 or code in NUMBER_COLUMNS[template]:
            self.put(template, code, key, _number(template, code, key, text))
        elif code in TEXT_COLUMNS[template]:
            self.put(template, code, key, self.meaning(template, code, text))

    def put(self, template: int, code: int, key: Key, value: str | float) -> None:
        row = self._rows[template].setdefault(key, {})
        first = row.setdefault(code, value)
        if first != value:
            both = f"{_shown(first)} and {_shown(value)}"
            raise Unreadable(f"gives both {both} for {_place(template, code, key)}")

    def meaning(self, template: int, code: int, text: str) -> str:
        if (template, code) == codes.COUNTRY:
            country = text.rpartition(":")[2]
            # The list also has international bodies and "other countries".
            return country if re.fullmatch("[A-Z]{2}", country) else ""
        if (template, code) not in _MEANINGS:
            return " ".join(unicodedata.normalize("NFC", _CONTROLS.sub(" ", text)).split())
        meaning = _MEANINGS[template, code].get(codes.member(text), "")
        if text and not meaning:
            self._strange.add(f"{quoted(text)} in {_place(template, code, ())}")
        return meaning

    def indicate(self, template: str, filed: str) -> None:
        found = re.fullmatch(r"C_(\d\d)\.00", template.strip().upper())
        if found and filed.strip().lower() in ("true", "1"):
            self.declared.add(int(found[1]))

    def filing(
        self, name: Named, lei: str, scope: str, day: str, currency: str, bank: str = ""
    ) -> Filing:
        """What the filing declares outranks what its name says."""
        self._check_complete()
        pairs = ((name.lei, lei), (name.scope, scope), (name.date, day))
        for in_name, inside in pairs:
            if in_name and inside and in_name != inside:
                self.doubts.append(f"is named for {in_name}, but is read as it says: {inside}")
        c27, c28, c29 = map(self._table, (27, 28, 29))
        c01, c02, c03 = map(self._figures, (1, 2, 3))
        if self._strange:
            strange = listed(sorted(self._strange), 3)
            self.doubts.append(f"has codes that are not in the EBA's lists, left blank: {strange}")
        return Filing(
            source=self.source,
            lei=lei,
            scope=scope or name.scope,
            country=name.country,
            date=day,
            stamp=name.stamp,
            module=self.module,
            framework=self.framework,
            currency=currency,
            c27=c27,
            c28=c28,
            c29=c29,
            c01=c01,
            c02=c02,
            c03=c03,
            doubts=tuple(f"{self.source} {doubt}." for doubt in self.doubts),
            name=bank,
        )

    def _check_complete(self) -> None:
        """A filing that lost a table must not pass for a bank with no claims, or no capital."""
        if self.module != LARGE_EXPOSURES:
            if not self._rows[1]:
                raise Unreadable("has no own funds in C 01.00, in frameworks 3.2 to 4.2")
            return
        has_claims = any(_AFTER_BOTH in row for row in self._rows[28].values())
        if self.unknown:
            some = listed(map(quoted, sorted(set(self.unknown))), 3)
            reason = f"has datapoints that are not of frameworks 3.2 to 4.2: {some}"
            if not has_claims:
                raise Unreadable(reason)
            self.doubts.append(f"{reason}. They are left out")
        if not self._rows[28] and (self._rows[27] or self._rows[29]):
            raise Unreadable("names counterparties, but has no C 28.00 with the claims on them")
        if not self._rows[28] and 28 in self.declared:
            self.doubts.append("says that it reports C 28.00, but has no row of it")
        known = {key[0] for key in self._rows[27]}
        if unnamed := sorted({key[0] for key in self._rows[28]} - known):
            some = listed(map(quoted, unnamed), 3)
            self.doubts.append(f"gives no name, country or sector in C 27.00 for {some}")

    def _figures(self, template: int) -> dict[int, float]:
        row = self._rows[template].get((), {})
        return {code: float(row[code]) for code in sorted(row)}

    def _table(self, template: int) -> pd.DataFrame:
        if not self._rows[template]:
            return NO_ROWS[template]
        keys = sorted(self._rows[template])
        rows = [self._rows[template][key] for key in keys]
        if not all(key[0] for key in keys):
            raise Unreadable(f"has a row of C {template}.00 with no counterparty's code")
        texts = {}
        for position, code in enumerate(TEXT_COLUMNS[template]):
            if position < len(codes.KEYS[template]):
                texts[code] = [key[position] for key in keys]
            else:
                texts[code] = [str(row.get(code, "")) for row in rows]
        table = pd.DataFrame(texts, dtype="str")
        columns = NUMBER_COLUMNS[template]
        if not columns:
            return table
        numbers = np.full((len(rows), len(columns)), np.nan)
        positions = {code: position for position, code in enumerate(columns)}
        for line, row in zip(numbers, rows, strict=True):
            for code, value in row.items():
                if code in positions:
                    line[positions[code]] = value
        return pd.concat([table, pd.DataFrame(numbers, columns=list(columns))], axis=1)


def _number(template: int, code: int, key: Key, text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number) or "_" in text:
        raise Unreadable(f"has {quoted(text)}, not a number, in {_place(template, code, key)}")
    return number


def _place(template: int, code: int, key: Key) -> str:
    if template < 27:
        return f"C {template:02}.00, row {code:04}"
    whose = f", of {quoted(key[0])}" if key else ""
    return f"C {template}.00, column {code:03}{whose}"


def _shown(value: str | float) -> str:
    return quoted(value) if isinstance(value, str) else f"{value:,.15g}"

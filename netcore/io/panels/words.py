"""Headings and outcomes of panels, in the words of several languages."""

import unicodedata

import pandas as pd

from netcore.crises.names import slug
from netcore.io.cells.numbers import is_missing, looks_numeric

_HEADINGS = {
    "country": "land pays pais paese nazione kraj nation countryname",
    "year": "jahr annee ano anno jaar rok",
    "start": "start_date start_year starting_date crisis_start begin beginning from onset beginn "
    "anfang von debut inicio inizio desde van",
    "end": "end_date end_year ending_date crisis_end end_of_crisis_management_date to until ende "
    "bis fin fine fim hasta einde eind tot",
}
_SYNONYMS = {word: name for name, words in _HEADINGS.items() for word in words.split()}
_CRISIS = "crisis crise krise crisi banking_crisis systemic_crisis bankenkrise kryzys"
_YES = f"1 1_0 true yes y ja oui si sim tak wahr vrai verdadero vero waar distress {_CRISIS}"
_NO = "0 0_0 false no n nein non nao nee nie falsch faux falso onwaar calm tranquil normal"
_NOT = "no_ non_ not_ no non keine_ pas_de_ sans_ sin_ nessuna_ sem_ geen_"
_OUTCOMES = dict.fromkeys(_YES.split(), "1") | dict.fromkeys(_NO.split(), "0")
_OUTCOMES |= {no + word: "0" for no in _NOT.split() for word in _CRISIS.split()}


def bare(text: str) -> str:
    return slug(
        "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    )


def key_name(heading: str) -> str:
    """Our word for a heading of countries, years, starts or ends; any other, made plain."""
    return _SYNONYMS.get(bare(heading), slug(heading))


def outcomes_in(cells: pd.Series) -> dict[str, str]:
    """The 1 or 0 for each word, if the column is mostly of such words; otherwise nothing."""
    counts = cells.value_counts()
    if len(counts) > 12:
        return {}
    counts = counts[~is_missing(counts.index.to_series())]
    known = {
        word: _OUTCOMES[bare(word)]
        for word in counts.index
        if bare(word) in _OUTCOMES and (word in ("0", "1") or word[0].isalpha())
    }
    counts = counts[[not looks_numeric(word) or word in known for word in counts.index]]
    if 2 * counts[list(known)].sum() < counts.sum():
        return {}
    return {word: value for word, value in known.items() if word != value}

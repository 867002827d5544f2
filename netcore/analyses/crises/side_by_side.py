"""Does the result hold in all six of the paper's specifications? Its Table 1."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.crises import sample
from netcore.analyses.crises import specifications as chosen
from netcore.analyses.crises.course import Judged, judged, why_unreliable
from netcore.analyses.question import Analysis, Question
from netcore.crises.fitted import Probit
from netcore.crises.inference import SIGNIFICANCE
from netcore.crises.panel import Panel
from netcore.errors import InputError, KnockonError, listed
from netcore.progress import Progress, silent
from netcore.words import count, number

_PAPERS = ("1", "2", "3", "4", "5", "6")
_STARS = {"***": 0.01, "**": 0.05, "*": 0.1}
_KEY = (
    "Centrality is lagged a year. In brackets, errors clustered by country. *, ** and *** mark "
    "10%, 5% and 1%, and are left off where the sample is too small."
)


def fit_each(
    panel: Panel,
    models: Mapping[str, tuple[str, ...]],
    outcome: str,
    pooled: bool,
    progress: Progress = silent,
) -> dict[str, Judged | str]:
    """Each model's fit, or why it has none."""
    fits: dict[str, Judged | str] = {}
    for name, terms in models.items():
        progress(len(fits) / len(models), f"Fitting specification {name}")
        try:
            fits[name] = judged(panel, terms, outcome, pooled)
        except KnockonError as error:
            fits[name] = str(error)
    return fits


def _work(question: Question) -> Answer[None]:
    if chosen.own_terms(question):
        raise InputError("The six specifications are the paper's, so leave out your own (--terms).")
    with sample.over_several_years(question):
        panel = sample.panel_for(question, "upstream")
        sample.need_centrality(panel, "upstream")
        found, remarks = _fits(question, panel)
    fits = {name: each.fit for name, each in found.items()}
    notes = [f"{listed(names)}: {remark}" for remark, names in remarks.items()]
    table = Table(
        "The specifications side by side",
        _in_words(fits),
        {"label": Column("Term")} | {name: Column(f"({name})") for name in fits},
        read=" ".join(f"{chosen.SPECIFICATION.options[name]}." for name in _PAPERS)
        + " χ² is Wald's test that every slope is zero. The paper's rests on ordinary errors. "
        "Samples differ, so the log-likelihoods need not be comparable.",
        note=" ".join([_KEY, *notes]),
        blank="",
        whole=_in_figures(fits),
        file_caveats=tuple(notes),
    )
    return Answer(
        _sentence(found),
        sample.provenance_of(question, panel),
        None,
        tables={"specifications": table},
        caveats=(
            *sample.sample_caveats(question, panel),
            "Estimates are associations, not causes.",
        ),
    )


def _fits(question: Question, panel: Panel) -> tuple[dict[str, Judged], dict[str, list[str]]]:
    """Those that can be fitted; and each remark, with the specifications that it concerns."""
    models = {}
    said: dict[str, list[str]] = {}
    for name in _PAPERS:
        asked = Question(question.values | {chosen.SPECIFICATION.name: name})
        centrality = chosen.centrality_of(asked)
        if panel.has(f"{centrality}_lag"):
            models[name], said[name] = chosen.preset_terms(asked, panel)
        else:
            said[name] = [f"Not fitted, since the panel has no {centrality} centrality."]
    outcome = sample.outcome_of(question)
    pooled = question[chosen.POOLED]
    slow = costs.is_slow(sum(costs.probit(len(panel.rows), len(x)) for x in models.values()))
    found = question.compute(fit_each, panel, models, outcome, pooled, slow=slow)

    fits: dict[str, Judged] = {}
    for name, fit in found.items():
        if isinstance(fit, str):
            said[name] = [f"Not fitted. {fit}"]
            continue
        same = [other for other in fits if models[other] == models[name]]
        if same:
            said[name] = [f"Not shown, since here it is the same as ({same[0]})."]
            continue
        fits[name] = fit
        said[name].append(why_unreliable(fit.fit))
    if not fits:
        raise InputError(f"No specification can be fitted. {found['1']}")
    remarks: dict[str, list[str]] = {}
    for name, sentences in said.items():
        for sentence in filter(None, sentences):
            remarks.setdefault(sentence, []).append(f"({name})")
    return fits, remarks


def _sentence(found: Mapping[str, Judged]) -> str:
    sound = {name: each for name, each in found.items() if not why_unreliable(each.fit)}
    if not sound:
        return "The sample is too small to judge any of the specifications."
    linked = [f"({name})" for name, each in sound.items() if each.flat_p_value < SIGNIFICANCE]
    among = f"Of {count(len(sound), 'specification')} that can be judged"
    if not linked:
        return f"{among}, none shows a clear link between centrality and crises."
    which = "all" if len(linked) == len(sound) > 1 else listed(linked, 6)
    return f"{among}, centrality is significant at 5% in {which}."


def _terms(fits: Mapping[str, Probit]) -> list[str]:
    """The curves first, then the controls, the interactions, and the rest."""

    def place(term: str) -> int:
        if term in ("const", "sigma_u") or term.startswith("year "):
            return 4 if term == "sigma_u" else 3
        if "*" in term:
            return 2
        return 0 if term.startswith(("upstream", "downstream")) else 1

    terms = dict.fromkeys(term for fit in fits.values() for term in fit.coefficients.index)
    return sorted(terms, key=place)


def _in_figures(fits: Mapping[str, Probit]) -> pd.DataFrame:
    """A row for each figure of each term, and then of the whole model."""
    terms = _terms(fits)
    columns = {}
    for name, fit in fits.items():
        of_terms = fit.coefficients.reindex(terms).stack()
        columns[f"specification_{name}"] = pd.concat(
            [of_terms, pd.concat({"model": fit.statistics})]
        )
    return pd.DataFrame(columns).rename_axis(["term", "figure"]).dropna(how="all")


def _in_words(fits: Mapping[str, Probit]) -> pd.DataFrame:
    terms = [term for term in _terms(fits) if not term.startswith("year ")]
    columns = {name: _column(fit, terms) for name, fit in fits.items()}
    rows = pd.DataFrame(columns).reset_index(names=["label", "is_error"])
    rows["label"] = rows["label"].mask(rows.pop("is_error"), "")
    return rows


def _label(term: str) -> str:
    """Short enough to leave room for six columns. The note says that centrality is lagged."""
    return chosen.term_label(term).replace(" centrality, lagged", "")


def _column(fit: Probit, terms: list[str]) -> dict[tuple[str, bool], str]:
    """The cells by label and by whether they hold an error, which goes under its estimate."""
    reliable = not why_unreliable(fit)

    def starred(value: float, p_value: float) -> str:
        if np.isnan(value):
            return ""
        stars = [mark for mark, level in _STARS.items() if reliable and p_value < level]
        return number(value) + "".join(stars[:1])

    coefficients = fit.coefficients
    cells = {(_label(term), is_error): "" for term in terms for is_error in (False, True)}
    for term in coefficients.index.intersection(terms):
        row = coefficients.loc[term]
        cells[_label(term), False] = starred(row["estimate"], row["clustered_p_value"])
        cells[_label(term), True] = f"({number(row['clustered_error'])})"
    whole = fit.statistics
    foot = {
        "Year dummies": "Yes" if coefficients.index.str.startswith("year ").any() else "No",
        "Observations": f"{whole['observations']:,.0f}",
        "Countries": f"{whole['countries']:,.0f}",
        "Model χ², ordinary errors": starred(whole["chi2"], whole["chi2_p_value"]),
        "Model χ², clustered": starred(whole["clustered_chi2"], whole["clustered_chi2_p_value"]),
        "Log-likelihood": f"{whole['log_likelihood']:,.1f}".replace("-", "−"),
    }
    return cells | {(label, False): text for label, text in foot.items()}


SPECIFICATIONS = Analysis(
    "specifications", _work, (*sample.SAMPLE, chosen.CURVE, chosen.TERMS, chosen.POOLED), of="panel"
)

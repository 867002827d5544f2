"""A section on one bank, from the answer that its own page shows."""

from collections.abc import Mapping

import pandas as pd

from netcore.analyses.bank import BANK, WHICH_BANK
from netcore.analyses.bank.choice import absence
from netcore.analyses.bank.counterparties import counterparties_sentence
from netcore.analyses.bank.history import trend
from netcore.analyses.bank.measures import MEASURES
from netcore.analyses.bank.neighbourhood import CREDITORS, ROLES
from netcore.analyses.bank.profile import Glance
from netcore.analyses.briefing import pictures
from netcore.analyses.briefing.document import Point, Section
from netcore.analyses.briefing.drawings import Drawing, Link, Node, Role, Web
from netcore.analyses.briefing.listings import listing
from netcore.analyses.briefing.wording import CAVEATS, ONE_FAILURE, Wording
from netcore.analyses.cascade.sentences import joined
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Question
from netcore.errors import listed
from netcore.provenance import Provenance

_MOST_COUNTERPARTIES = 6
_ROLES: dict[str, Role] = {"follows": "fails", "threat": "trigger", "anyway": "fails anyway"}
"""The first of these that a neighbour has on either side is the one that is drawn."""


def section_on(first: Question, bank: str, wording: Wording) -> Section:
    question = first.asking(
        first.values | {WHICH_BANK.name: bank}, {LOSSES.name: first.inputs.losses}
    )
    if missing := absence(question):
        name = first.dataset.labels[bank]
        return Section(name, (wording.point(name, missing),))
    answer = question.answer(BANK)
    glance = answer.detail
    short = first.short_names[bank]
    provenance = answer.provenance
    table = answer.tables["measures"]
    standing = wording.point(
        glance.name,
        answer.sentence,
        [ONE_FAILURE, answer.inputs, *answer.caveats],
        listing(table, provenance, title=f"{short} beside its peers", in_words=True),
        _over_time(glance, short, question.network.provenance),
    )
    sides = [
        listing(
            answer.tables[x], provenance, title=f"{short}: its {x}", most_rows=_MOST_COUNTERPARTIES
        )
        for x in ("creditors", "claims")
        if len(answer.tables[x].rows)
    ]
    picture = answer.pictures["neighbourhood"]
    counterparties: Point = wording.point(
        f"The counterparties of {short}",
        counterparties_sentence(question),
        [CAVEATS["Largest borrowers"]],
        _neighbourhood(bank, picture.rows, picture.note, first.short_names),
        *sides,
    )
    return Section(glance.name, (standing, counterparties))


def _over_time(glance: Glance, short: str, provenance: Provenance) -> Drawing | None:
    history = glance.recent()
    if history is None:
        return None
    series = {"value": short, "peers_median": "Peers' median"}
    charts = {}
    for headline in glance.headlines:
        rows = trend(history, headline.measure)[list(series)].rename(columns=series)
        rows = rows.where(rows.abs() < float("inf"))
        if rows[short].notna().any():
            charts[MEASURES[headline.measure].heading(provenance)] = rows
    return pictures.trends(f"{short} over time", charts, ()) if charts else None


def _neighbourhood(
    bank: str, rows: pd.DataFrame, note: str, short_names: Mapping[str, str]
) -> Drawing | None:
    if rows.empty:
        return None
    sizes = rows.groupby("id", sort=False)["amount"].sum()
    ids = [bank, *sizes.index]
    nodes = [Node(short_names[bank], float(sizes.sum()), "named")]
    keys: dict[Role, str] = {"named": "This one"}
    for node, size in sizes.items():
        own = set(rows.loc[rows["id"] == node, "role"])
        role = next((role for role in _ROLES if role in own), "")
        nodes.append(Node(short_names[str(node)], size, _ROLES.get(role, "plain")))
        keys[nodes[-1].role] = ROLES.get(role, "Other")
    links = []
    for node, side, amount, role in rows[["id", "side", "amount", "role"]].to_numpy():
        ends = (ids.index(node), 0) if side == CREDITORS else (0, ids.index(node))
        links.append(Link(*ends, amount, role in ("follows", "threat")))
    short = short_names[bank]
    return Drawing(
        f"The neighbourhood of {short}",
        Web(tuple(nodes), tuple(links), keys),
        says=f"The claims between {short} and {listed(rows['name'].unique(), len(rows))}.",
        note=joined("An arrow runs from lender to borrower, and is as wide as the claim.", note),
    )

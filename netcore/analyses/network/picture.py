"""Who has lent to whom? The nodes and links that one picture has room for."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from netcore.analyses.amounts import unit_of
from netcore.analyses.answer import Answer, Picture
from netcore.analyses.groups import groups_of
from netcore.analyses.network.claims import network_sentence
from netcore.analyses.network.node import Profile, profile
from netcore.analyses.network.strongest import MOST_LINKS, Links, busiest, showing, strongest
from netcore.analyses.question import Analysis, Question
from netcore.analyses.structure.measures import ATTRIBUTES, node_values
from netcore.errors import InputError, KnockonError
from netcore.network import Network
from netcore.parameters import Choice, Number, Text

NODE = Text("node", "Find", help="Shows its links, and its largest claims and debts.")
LAYOUT = Choice(
    "layout",
    "Layout",
    "auto",
    options={
        "auto": "Whatever suits",
        "force": "Close if strongly linked",
        "ring": "Ring",
        "concentric": "Largest in the middle",
        "groups": "By country",
    },
)
SIZE = Choice("size", "Size by", "lending", options=ATTRIBUTES)
COLOUR = Choice(
    "colour",
    "Colour by",
    "auto",
    options={"auto": "Whatever suits", "country": "Country", "region": "Region", "group": "Group"}
    | ATTRIBUTES,
)
LINKS = Number(
    "links",
    "Strongest links",
    60,
    "Only this many are drawn.",
    low=0,
    high=MOST_LINKS,
    step=5,
    whole=True,
)
_MOST_NODES = 60
_MOST_OUTSIDE_NAMES = 5
_MOST_COUNTERPARTIES = 8
_MOST_OWN_LINKS = 16
_MOST_IN_A_RING = 26
_MOST_COUNTRIES_GROUPED = 12
_MOST_COUNTRIES_COLOURED = 8
_USUAL_COLOUR = "borrowing"
_READ = (
    "An arrow runs from the lender to the borrower, and is wider for a larger claim. Click a node "
    "for its claims and debts; drag it to move it; hold Ctrl and scroll to zoom."
)


@dataclass(frozen=True)
class Graded:
    """A figure for each node, to be shown in shades of one colour."""

    label: str
    values: np.ndarray
    unit: str = ""


@dataclass(frozen=True)
class Drawing:
    """`nodes` are those drawn, and all else is in their order.

    `own_links` are those of the node that was sought, and `colouring` is a figure or a group for
    each node. `profile` is of the node sought or, failing that, of the busiest.
    """

    nodes: pd.DataFrame
    claims: sparse.csr_array
    is_sought: np.ndarray
    links: Links
    own_links: Links
    sizes: np.ndarray
    colouring: Graded | list[str]
    layout: str
    profile: Profile
    is_outside: np.ndarray
    outside_links: Links


def _work(question: Question) -> Answer[Drawing]:
    network = question.whole
    sought = network.positions(question.nodes(NODE, among=network))
    shown = _with_outside_names(network, sought)
    is_outside = network.is_outside[shown]
    nodes = network.nodes.iloc[shown]
    claims = network.claims[shown][:, shown]
    is_sought = np.isin(shown, sought)
    on_outside = sparse.csr_array(claims * (is_outside & ~is_sought))
    links, own_links = _links(claims - on_outside, is_sought, question[LINKS])
    turnover = np.where(network.is_outside, -1, network.lending + network.borrowing)
    profiled = sought if len(sought) else [turnover.argmax()]
    drawing = Drawing(
        nodes,
        claims,
        is_sought,
        links,
        own_links,
        _values(question, SIZE, SIZE.default)[shown],
        _colouring(question, shown),
        _layout(question, nodes),
        profile(network, int(profiled[0])),
        is_outside,
        strongest(on_outside, question[LINKS] // 3),
    )
    picture = Picture("Who has lent to whom", read=_READ, note=_caption(question, drawing))
    sentence = network_sentence(network)
    return Answer(sentence, network.provenance, drawing, pictures={"network": picture})


PICTURE = Analysis("network-picture", _work, (NODE, LAYOUT, SIZE, COLOUR, LINKS), covers="all")


def _with_outside_names(network: Network, sought: np.ndarray) -> np.ndarray:
    """The banks are chosen among themselves, or claims on governments would crowd them out."""
    if not network.is_outside.any():
        return _shown(network, sought)
    held = np.flatnonzero(~network.is_outside | np.isin(np.arange(len(network)), sought))
    banks = held[_shown(network.among(held), np.searchsorted(held, sought))]
    owed = np.where(network.is_outside, network.claims[banks].sum(axis=0), 0)
    largest = np.argsort(-owed, kind="stable")[:_MOST_OUTSIDE_NAMES]
    return np.union1d(banks, largest[owed[largest] > 0])


def _figures(question: Question, measure: str) -> np.ndarray:
    """In the order of the whole network. An outside name has no figure."""
    values = node_values(question, measure)
    if not question.whole.is_outside.any():
        return values
    by_id = pd.Series(values, question.network.nodes.index, dtype=float)
    return by_id.reindex(question.whole.nodes.index).mask(question.whole.is_outside).to_numpy()


def _shown(network: Network, sought: np.ndarray) -> np.ndarray:
    """The ends of the strongest links, and the node sought with its main counterparties."""
    links = strongest(network.claims, MOST_LINKS)
    ends = np.column_stack([links.sources, links.targets]).ravel()
    top = pd.unique(np.r_[ends, busiest(network.claims, _MOST_NODES)])[:_MOST_NODES]
    if np.isin(sought, top).all():
        return np.sort(top)
    lent = network.claims[sought].toarray().ravel()
    borrowed = network.claims[:, sought].toarray().ravel()
    ties = lent + borrowed
    how_many = min(_MOST_COUNTERPARTIES, int(np.count_nonzero(ties)))
    counterparties = np.argsort(-ties, kind="stable")[:how_many]
    room_left = _MOST_NODES - _MOST_COUNTERPARTIES - 1
    return np.unique(np.r_[top[:room_left], sought, counterparties])


def _links(claims: sparse.csr_array, is_sought: np.ndarray, most: int) -> tuple[Links, Links]:
    """The links among the others, and those of the node sought, which are chosen first."""
    is_own = is_sought[:, None] | is_sought
    own = strongest(sparse.csr_array(claims * is_own), min(most, _MOST_OWN_LINKS))
    others = strongest(sparse.csr_array(claims * ~is_own), most - len(own.amounts))
    return others, own


def _values(question: Question, parameter: Choice, otherwise: str) -> np.ndarray:
    """Each node's figure that the parameter names or, where that is undefined, another."""
    try:
        return _figures(question, question[parameter])
    except KnockonError as reason:
        question.reject(InputError(f"{ATTRIBUTES[question[parameter]]} is undefined. {reason}"))
    question[parameter] = otherwise
    return _figures(question, otherwise)


def _colouring(question: Question, shown: np.ndarray) -> Graded | list[str]:
    nodes = question.whole.nodes.iloc[shown]
    if question[COLOUR] == "group":
        return groups_of(question.whole).iloc[shown].tolist()
    if question[COLOUR] in ("country", "region"):
        return nodes[question[COLOUR]].tolist()
    if question[COLOUR] == "auto":
        banks = nodes[~question.whole.is_outside[shown]]
        if 1 < banks["country"].nunique() <= _MOST_COUNTRIES_COLOURED:
            return nodes["country"].tolist()
        return _graded(question, _USUAL_COLOUR, _figures(question, _USUAL_COLOUR)[shown])
    values = _values(question, COLOUR, _USUAL_COLOUR)[shown]
    if question[COLOUR] == "core":
        return ["Core" if in_core else "Periphery" for in_core in values]
    if question[COLOUR] == "community":
        return [f"Community {community:.0f}" for community in values]
    return _graded(question, question[COLOUR], values)


def _graded(question: Question, measure: str, values: np.ndarray) -> Graded:
    unit = question.network.provenance.unit if unit_of(measure) else ""
    return Graded(ATTRIBUTES[measure], values, unit)


def _layout(question: Question, nodes: pd.DataFrame) -> str:
    layout = question[LAYOUT]
    if layout == "auto":
        return "ring" if len(nodes) <= _MOST_IN_A_RING else "force"
    can_group = 1 < nodes["country"].nunique() <= _MOST_COUNTRIES_GROUPED
    if layout == "groups" and not can_group:
        needs = f"from 2 to {_MOST_COUNTRIES_GROUPED} countries among the nodes drawn"
        question.reject(InputError(f"The layout by country needs {needs}."))
        return "force"
    return layout


def _caption(question: Question, drawing: Drawing) -> str:
    network = question.network
    parts = [showing(drawing.links.joined(drawing.own_links), network.claims)]
    outside = int(drawing.is_outside.sum())
    banks = len(drawing.nodes) - outside
    if banks < network.bank_count:
        parts.append(f"Of {network.bank_count:,} nodes, the {banks} with the strongest links.")
    if outside:
        parts.append(
            f"Outside names: {outside} of {question.whole.is_outside.sum():,}, with the "
            "largest claims on them. Sizes and colours are of claims among the banks."
        )
    parts.append(f"Area: {ATTRIBUTES[question[SIZE]].lower()}.")
    return " ".join(parts)

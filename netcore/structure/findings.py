"""What the measures of structure say, in plain sentences."""

import numpy as np
import pandas as pd

from netcore.errors import listed
from netcore.network import Network
from netcore.structure.core import Core
from netcore.structure.shapes import ENOUGH_IN_TAIL, Shape
from netcore.structure.tables import Structure
from netcore.words import count, noun, number, percent


def central_sentence(network: Network, found: Structure) -> str:
    if not network.claims.nnz:
        return "There are no links, so nobody is central."
    roles = {
        "eigenvector_gross": "most central overall",
        "hub": "the main lender to the big borrowers",
        "authority": "the main borrower from the big lenders",
    }
    leaders: dict[str, list[str]] = {}
    for measure, role in roles.items():
        if found.nodes[measure].notna().any():
            leaders.setdefault(network.labels[found.nodes[measure].idxmax()], []).append(role)
    return (
        " ".join(f"{name} is {listed(held)}." for name, held in leaders.items())
        or "No one node is most central."
    )


def shape_sentence(found: Structure) -> str:
    overall = found.overall
    if not overall["links"]:
        return "There are no links."
    return (
        f"{percent(100 * overall['density'])} of all possible links exist, and "
        f"{percent(100 * overall['reciprocity'])} of them are returned. Connected nodes are "
        f"{overall['mean_path']:.2f} links apart on average."
    )


def core_sentence(network: Network, core: Core) -> str:
    if not core.members.any():
        return "No core fits this network better than none."
    if core.members.mean() > 0.5:
        return (
            f"The best core holds {core.members.sum():,} of {count(len(network), noun(network))}, "
            "so there is hardly a periphery, and no real tiering."
        )
    verdict = "a clear tiering" if core.score < 0.4 else "only a loose tiering"
    return (
        f"The core holds {core.members.sum():,} of {count(len(network), noun(network))}. Its "
        f"error score of {core.score:.2f} shows {verdict}: 0 is perfect, and 1 is none."
    )


def warning_sentence(network: Network, found: Structure) -> str:
    rows = found.nodes
    if rows["re1"].isna().all():
        return "Capital is not known for any lender, so it cannot be set against lending."
    short = [network.labels[node] for node in rows.index[rows["re1"] < 1]]
    if not short:
        return "Every lender's capital covers all its interbank lending."
    return (
        f"Capital does not cover interbank lending at {len(short):,} of "
        f"{count(len(rows), noun(network))}: {listed(short, 5)}."
    )


def fit_sentence(shape: Shape) -> str:
    best = f"Best fit: {shape.ranking['distribution'][0]}."
    if (
        shape.upper is None
        or shape.upper.size < ENOUGH_IN_TAIL
        or np.isnan(chance := shape.tails["p_value"][0])
    ):
        return best
    return (
        f"{best} A power law with exponent {shape.upper.exponent:.2f} from "
        f"{number(shape.upper.low)} up is {'rejected' if chance < 0.1 else 'not rejected'} (p = "
        f"{chance:.2f})."
    )


def disagreement_sentence(ranks: pd.DataFrame, measure: str) -> str:
    gap = (ranks[measure] - ranks["cascade"]).dropna()
    if not gap.any():
        return "Centrality and the cascade do not disagree on any node that both can rank."
    row = ranks.loc[(np.log(ranks[measure] / ranks["cascade"])).abs().idxmax()]
    return (
        f"Centrality and the cascade disagree most on {row['name']}: number {row[measure]:,.0f} "
        "by centrality, but "
        f"number {row['cascade']:,.0f} by what its failure would cost the others."
    )

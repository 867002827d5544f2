"""What a network says by itself, and what has changed since the period before."""

import pandas as pd

from netcore.network import Network
from netcore.words import amount, count, noun, percent


def network_sentence(network: Network) -> str:
    nodes = count(len(network), noun(network))
    if not network.claims.nnz:
        return f"There are {nodes}, and no claims between them."
    cells, names = network.claims.tocoo(), list(network.labels.values())
    top = cells.data.argmax()
    return (
        f"{nodes} hold {count(cells.nnz, 'claim')} on each other. The largest is of "
        f"{names[cells.row[top]]} on {names[cells.col[top]]}: "
        f"{amount(cells.data[top], network.provenance.unit)}."
    )


def borrowing_changes(before: Network, now: Network) -> pd.Series:
    """The change in each node's share of all borrowing, in points, the largest moves first."""
    shares = [pd.Series(100 * n.borrowing / (n.borrowing.sum() or 1), n.ids) for n in (before, now)]
    return (
        shares[1].sub(shares[0], fill_value=0).sort_values(key=abs, ascending=False, kind="stable")
    )


def change_sentence(before: Network, now: Network) -> str:
    moves, labels = borrowing_changes(before, now), {**before.labels, **now.labels}
    then, total = before.lending.sum(), now.lending.sum()
    parts = []
    if then and not now.provenance.in_shares:
        parts.append(
            f"all claims have {'grown' if total >= then else 'shrunk'} by "
            f"{percent(abs(100 * (total / then - 1)))}"
        )
    if abs(moves.iloc[0]) >= 0.05:
        way = "risen" if moves.iloc[0] > 0 else "fallen"
        parts.append(
            f"the share owed by {labels[moves.index[0]]} has {way} by {abs(moves.iloc[0]):.1f} "
            "points"
        )
    lenders = [int((network.lending > 0).sum()) for network in (before, now)]
    coverage = f" The number of lenders went from {lenders[0]:,} to {lenders[1]:,}." * (
        lenders[0] != lenders[1]
    )
    return (
        f"Since {before.period}, "
        f"{', and '.join(parts) or 'the shares of borrowing have hardly moved'}.{coverage}"
    )

"""What a network says by itself, and what has changed since the period before."""


from netcore.network import Network
from netcore.words import amount, count, noun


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

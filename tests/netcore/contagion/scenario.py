"""The worked case of docs/methods.md, random scenarios, and the cascade as a plain loop."""

import numpy as np
import pandas as pd

from netcore import Dataset, Shock


def worked_dataset(liquidity=False):
    links = [("B", "A", 24), ("D", "E", 4), ("D", "B", 5), ("A", "C", 40), ("C", "B", 3)]
    nodes = {"id": list("ABCDE"), "capital": [20, 20, 30, 16, 10], "rwa": [100, 100, 200, 100, 100]}
    if liquidity:
        nodes["liquidity_buffer"] = [None, None, 8, None, None]
        nodes["saleable_assets"] = [None, None, 10, None, None]
    exposures = pd.DataFrame(links, columns=["lender", "borrower", "amount"])
    exposures["lgd"] = [0.5, None, None, None, None]
    return Dataset(exposures, pd.DataFrame(nodes))


def worked(liquidity=False):
    return worked_dataset(liquidity).network().with_losses([0, 2, 2, 1, 3]).with_minimum(8)


def random_case(seed, size=9, transfers=True):
    """A network with every input on and gaps in each, and a shock. The last node has no links."""
    rng = np.random.default_rng(seed)
    ids = [f"N{i}" for i in range(size)]

    def with_gaps(low, high, count):
        return np.where(rng.random(count) < 0.3, np.nan, rng.uniform(low, high, count))

    pairs = [(a, b) for a in ids[:-1] for b in ids[:-1] if a != b and rng.random() < 0.4]
    links = pd.DataFrame(pairs, columns=["lender", "borrower"])
    links["amount"] = rng.uniform(1, 14, len(links))
    links["lgd"] = np.where(rng.random(len(links)) < 0.5, np.nan, rng.random(len(links)))
    links["collateral"] = with_gaps(0, 5, len(links))
    nodes = pd.DataFrame({"id": ids, "capital": rng.uniform(9, 22, size)})
    nodes["rwa"] = rng.uniform(60, 110, size)
    nodes["minimum_ratio_pct"] = with_gaps(4, 10, size)
    nodes["liquidity_buffer"] = with_gaps(0, 4, size)
    nodes["saleable_assets"] = with_gaps(1, 12, size)
    contracts = [(*rng.choice(ids[:-1], 3, replace=False), rng.uniform(1, 9)) for _ in range(6)]
    protection = pd.DataFrame(contracts, columns=["buyer", "seller", "reference", "amount"])
    dataset = Dataset(links, nodes, protection if transfers else None)
    network = dataset.network().with_losses(rng.uniform(-0.5, 4, size))
    shock = Shock(rng.uniform(0.3, 1), rng.uniform(0, 0.7), rng.uniform(0, 1.5), rng.random())
    return dataset, network, shock


def by_loop(dataset, network, shock, trigger):
    """Each node's round, cause and loss, first with no trigger and then with it."""
    nodes = network.nodes
    scenario = dict(zip(network.ids, network.scenario_losses, strict=True))
    links = list(dataset.exposures.itertuples())
    contracts = list(dataset.transfers.itertuples())
    delta = shock.fire_sale

    def given(node, column, default):
        value = nodes.at[node, column]
        return default if np.isnan(value) else value

    def state(node, failed):
        loss = scenario[node]
        withdrawn = 0
        for link in links:
            if link.lender == node and link.borrower in failed:
                covered = 0 if np.isnan(link.collateral) else link.collateral / link.amount
                lgd = max(0, 1 - covered) if np.isnan(link.lgd) else link.lgd
                loss += shock.lgd * lgd * link.amount
            if link.borrower == node and link.lender in failed:
                withdrawn += link.amount
        for deal in contracts:
            if deal.reference in failed and deal.buyer not in failed and deal.seller not in failed:
                loss -= shock.lgd * deal.amount * (deal.buyer == node)
                loss += shock.lgd * shock.unprovisioned * deal.amount * (deal.seller == node)
        need = max(0, shock.funding_shortfall * withdrawn - given(node, "liquidity_buffer", 0))
        saleable = given(node, "saleable_assets", np.inf)
        loss += delta * min(need, saleable / (1 + delta))
        required = given(node, "minimum_ratio_pct", 0) / 100 * nodes.at[node, "rwa"]
        causes = ["insolvent"] if loss > nodes.at[node, "capital"] - required else []
        causes += ["illiquid"] if (1 + delta) * need > saleable else []
        return loss, " and ".join(causes)

    def settle(failed, failing_loss):
        for number in range(1, len(nodes) + 1):
            states = {node: state(node, failed) for node in network.ids if node not in failed}
            for node, (loss, cause) in states.items():
                if cause:
                    failed[node] = (number, cause)
                    failing_loss[node] = loss
        return losses(failed, failing_loss)

    def losses(failed, failing_loss):
        final = [max(state(x, failed)[0], failing_loss.get(x, -np.inf)) for x in network.ids]
        return np.minimum(final, network.capital)

    failed, failing_loss = {}, {}
    alone = settle(failed, failing_loss)
    anyway = set(failed)
    failing_loss = {node: alone[network.position(node)] for node in anyway}
    failed = {node: (0, cause) for node, (_, cause) in failed.items()}
    failed.setdefault(trigger, (0, "trigger"))
    first = losses(failed, failing_loss) - alone
    added = settle(failed, failing_loss) - alone
    return anyway, failed, first, added

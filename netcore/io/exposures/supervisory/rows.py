"""What they need once the rows of every sheet are together."""

import numpy as np
import pandas as pd

from netcore.columns import BY_NAME
from netcore.errors import listed
from netcore.io.headings import PARTS_OF_CLAIMS, SUPERVISORY_OF_LINKS, SUPERVISORY_OF_NODES
from netcore.io.report import Report


def shared_out(links: pd.DataFrame, report: Report) -> pd.DataFrame:
    """One row of a file may give several links, but its collateral can be seized only once."""
    if "secured_in" not in links:
        return links
    source = [links[key] for key in ("place", "row", "secured_in", "period")]
    links = links.drop(columns="secured_in")
    if "mirror" in links:  # beside a claim and a liability, they are the claim's
        is_debt = links["mirror"].notna()
        has_claim = (~is_debt).groupby(source).transform("any").eq(True)
        links.loc[is_debt & has_claim, list(SUPERVISORY_OF_LINKS)] = np.nan
    for role in PARTS_OF_CLAIMS:
        links = _shared(links, role, source, report)
    return links


def _shared(
    links: pd.DataFrame, role: str, source: list[pd.Series], report: Report
) -> pd.DataFrame:
    secured = links["amount"].where(links[role].notna())
    is_shared = secured.groupby(source).transform("count") > 1
    if not is_shared.any():
        return links
    secured = secured.clip(lower=0)
    share = (secured / secured.groupby(source).transform("sum")).fillna(0)
    what = BY_NAME[role].label.lower()
    report.add(
        "supervisory columns",
        f"{links.loc[is_shared, 'place'].iloc[0]} has one {what} for several amounts in a row.",
        "Shared among them by their size.",
    )
    return links.assign(**{role: links[role].mask(is_shared, links[role] * share)})


def without_clashes(nodes: pd.DataFrame, report: Report) -> pd.DataFrame:
    """Two rows may not give one bank two figures for one period."""
    keys = ["period", "id"]
    for role in SUPERVISORY_OF_NODES:
        values = nodes.dropna(subset=role).drop_duplicates([*keys, role])
        if (clash := values.duplicated(keys)).any():
            report.doubt(
                "set aside",
                f"“{BY_NAME[role].label}” has two different figures for "
                f"{listed(values.loc[clash, 'id'].unique(), 6)}.",
                "The column is set aside, and no result uses it. Keep one figure for each bank.",
                clash.sum(),
            )
            nodes = nodes.assign(**{role: np.nan})
    return nodes

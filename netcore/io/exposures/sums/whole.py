"""What only all the sheets together can settle: the two sides of a claim, and its direction."""

import pandas as pd

from netcore.io.exposures.sums.direction import WAYS
from netcore.io.exposures.sums.state import exchanged
from netcore.io.reading import DIRECTION, Reading, ask
from netcore.io.report import TURNED, Report
from netcore.words import count, number

_PAIR = ["period", "lender", "borrower"]
_MATERIAL = 0.05


def swapped_once(links: pd.DataFrame, reading: Reading, report: Report) -> pd.DataFrame:
    """Who asks to swap a file of liabilities wants what its words have already done."""
    if not reading.swap or "turned" not in links or links["turned"].isna().any():
        return links
    report.add(
        "direction",
        "The file's own words also say to swap lenders and borrowers.",
        f"Swapped once. To say otherwise, choose {ask(DIRECTION)}.",
    )
    report.mark("", TURNED)
    return exchanged(links)


def one_side(links: pd.DataFrame, report: Report) -> pd.DataFrame:
    """Where both parties report a claim, the lender's figure stands."""
    if "mirror" not in links or links["mirror"].notna().all():
        return links
    mirror = links["mirror"].notna()
    known = links["amount"].notna()
    layers = [set(links.loc[side, "layer"].unique()) for side in (mirror, ~mirror)]
    keys = [*_PAIR, "layer"] if layers[0] <= layers[1] else _PAIR
    claims = links[~mirror & known].groupby(keys)["amount"].sum().rename("claim")
    debts = links[mirror & known].groupby(keys)["amount"].sum().rename("debt")
    both = pd.concat([claims, debts], axis=1, join="inner")
    pairs = pd.MultiIndex.from_frame(links[keys])
    twice = mirror & pairs.isin(claims.index)
    filled = ~mirror & ~known & pairs.isin(debts.index)
    if len(both):
        report.add(
            "sides",
            f"Both parties report {count(len(both), 'claim')}.",
            "Counted once, at the lender's figure.",
            len(both),
        )
    gap = (both["claim"] - both["debt"]).abs()
    differ = gap > both["claim"].abs() * 1e-9
    if differ.any():
        worst = both.iloc[int(gap.argmax())]
        row = links[twice & pairs.isin([worst.name])].iloc[0]
        is_material = (gap > both.max(axis=1) * _MATERIAL).any()
        (report.doubt if is_material else report.add)(
            "sides",
            f"The two sides of {count(differ.sum(), 'claim')} differ. {row['lender']} reports "
            f"{number(worst['claim'])} on {row['borrower']}, which reports "
            f"{number(worst['debt'])}.",
            "Used the lender's figure.",
            differ.sum(),
            cell_of(row),
        )
    return links[~twice & ~filled].reset_index(drop=True)


def cell_of(row: pd.Series) -> str:
    letter = row.get("letter")
    if not row["place"]:
        return ""
    if isinstance(letter, str) and letter:
        return f"{row['place']}, cell {letter}{row['row']}"
    return f"{row['place']}, row {row['row']}"


def right_way_round(
    links: pd.DataFrame, nodes: pd.DataFrame, reading: Reading, report: Report
) -> pd.DataFrame:
    """No bank lends more to these banks than to all banks, nor borrows more."""
    as_read, turned = _excess(links, nodes), _excess(exchanged(links), nodes)
    backwards = as_read > _MATERIAL and turned < as_read / 5
    confirmed = turned > _MATERIAL and as_read < turned / 5
    chosen = reading.swap or reading.direction != "auto"
    unsaid = links["unsaid"].dropna() if "unsaid" in links else pd.Series()
    misfit = "The banks' interbank assets and liabilities fit the links only the other way round."
    see = f"To change that, choose {ask(DIRECTION)}."
    if backwards and not chosen and len(unsaid) == len(links):
        say = report.add if turned < 0.01 else report.doubt
        say("direction", misfit, f"Read as: the first party owes. {see}", 0, unsaid.iloc[0], WAYS)
        report.mark("", TURNED)
        return exchanged(links)
    if backwards:
        say = report.add if chosen else report.doubt
        say("direction", misfit, f"Left as they were. {see}", 0, cell_of(links.iloc[0]), WAYS)
    elif len(unsaid) and not chosen and not confirmed:
        link = links.loc[unsaid.index[links.loc[unsaid.index, "amount"].fillna(0).argmax()]]
        report.doubt(
            "direction",
            f"{link['place']} does not say who lends to whom.",
            f"Read as: {link['lender']} is owed by {link['borrower']}, and so on. {see}",
            where=link["unsaid"],
            ways=WAYS,
        )
    return links


def _excess(links: pd.DataFrame, nodes: pd.DataFrame) -> float:
    """The share of the links that the banks' own totals have no room for."""
    over = whole = 0.0
    for side, total in (("lender", "interbank_assets"), ("borrower", "interbank_liabilities")):
        given = nodes.dropna(subset=total)
        if given.empty:
            continue
        real = links[(links["lender"] != links["borrower"]) & (links["amount"] > 0)]
        sums = real.groupby(["period", side], as_index=False)["amount"].sum()
        sums = sums.rename(columns={side: "id"})
        if (given["period"] == "").all():
            both = sums[sums["period"] == sums["period"].max()].merge(given[["id", total]])
        else:
            both = sums.merge(given[["period", "id", total]])
        over += (both["amount"] - both[total]).clip(lower=0).sum()
        whole += both["amount"].sum()
    return over / whole if whole else 0.0

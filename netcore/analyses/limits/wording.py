"""What is said of claims and their limits: the finding, the rule, and what both rest on."""

import pandas as pd

from netcore.analyses.leaders import highest
from netcore.dataset import Dataset
from netcore.io.exposures.money.capital import CET1_AS_TIER1
from netcore.network import OUTSIDE, Network
from netcore.policy.limits import EU_BANK_LIMIT, Rule
from netcore.sectors import CENTRAL_BANK, GOVERNMENT, non_bank
from netcore.units import parse_unit
from netcore.words import amount, count, noun, percent

BREACH = "Breach"
NEAR = "Near"
WITHIN = "Within"
UNTESTED = "Not tested"


def rule_in_words(rule: Rule, network: Network) -> str:
    """As in "25% of Tier 1, or on a bank EUR 150 m if higher, up to all of Tier 1"."""
    words = f"{rule.limit:g}% of Tier 1"
    if not (on_banks := rule.on_banks(network)):
        return words
    size = amount(on_banks, network.provenance.unit)
    if rule.bank_limit is None:
        size = amount(EU_BANK_LIMIT / 1e6, "EUR m")
    return f"{words}, or on a bank {size} if higher, up to all of Tier 1"


def finding(rows: pd.DataFrame, network: Network, near: float, whose: str = "") -> str:
    """Of these claims. `whose` is the lender's name, if they are all one bank's."""
    if rows.empty:
        return f"{whose} has no claims in the data." if whose else "There are no claims to test."
    tested = rows[rows["status"] != UNTESTED]
    if tested.empty:
        which = f"claim of {whose}" if whose else "claim"
        why = "its lender's Tier 1 is unknown" if not whose else "its Tier 1 is unknown"
        if rows["tier1"].notna().any():
            why = "none is between a lender with known Tier 1 and a single borrower"
        return f"No {which} can be tested against a limit: {why}."
    breaches = tested[tested["status"] == BREACH]
    close = int((tested["status"] == NEAR).sum())
    parts = [verdict(rows, network, whose)]
    if len(breaches):
        parts.append(_first(breaches, "The furthest over is", network, whose))
    if close:
        verb = "is" if close == 1 else "are"
        which = f"{close:,} more" if len(breaches) else f"{close:,}"
        parts.append(f"{which} {verb} near, at {near:g}% of the limit or above.")
    if breaches.empty:
        parts.append(_first(tested, "The nearest is", network, whose))
    if unsure := int(rows["if_a_bank"].sum()):
        parts.append(
            f"{count(unsure, 'claim passes', 'claims pass')} only if the borrower, whose sector "
            "is not given, is or includes a bank."
        )
    if not whose:
        parts.append(_without_return(network))
    return " ".join(filter(None, parts))


def _without_return(network: Network) -> str:
    """A bank that filed only its own funds has no claims here, which is not to say no breach."""
    if not network.provenance.large_only:
        return ""
    lacks = network.is_bank & (network.lending == 0)
    if not lacks.any():
        return ""
    who = count(lacks.sum(), "bank has", "banks have")
    return f"{who} no claims in the data, perhaps for want of a return."


def verdict(rows: pd.DataFrame, network: Network, whose: str = "") -> str:
    """It holds its own caveats, so that it cannot be quoted without them."""
    untested = int((rows["status"] == UNTESTED).sum())
    breaches = rows[rows["status"] == BREACH]
    one = len(breaches) == 1
    if breaches.empty:
        none = "no claim of its own" if whose else "no claim"
        words = f"{none}{' that can be tested' if untested else ''} is over its limit"
    else:
        words = f"{len(breaches):,} of {count(len(rows), 'claim')} "
        words += "is over its limit" if one else "are over their limit"
        if not one and not whose:
            words += f", at {count(breaches['lender'].nunique(), 'lender')}"
        excess = amount(breaches["excess"].sum(), network.provenance.unit)
        words += f", by {excess}" if one else f", by {excess} in all"
    if untested:
        words += f"; {untested:,} cannot be tested"
    judged = breaches if len(breaches) else rows
    provisos = []
    if network.provenance.quality == "estimated" or judged["estimated"].all():
        provisos.append("on estimated amounts")
    elif judged["estimated"].any():
        provisos.append("on partly estimated amounts")
    if len(breaches) and network.counted is None:
        provisos.append("before any collateral or exemption")
    if provisos:
        words = f"{' and '.join(provisos)}, {words}"
    return f"{whose}: {words}." if whose else f"{words[0].upper()}{words[1:]}."


def _first(rows: pd.DataFrame, lead: str, network: Network, whose: str) -> str:
    """Nothing is said where several tie."""
    top = highest(rows["use"].nlargest(2).rename(str))
    if not top or top.is_tie:
        return ""
    row = rows.loc[int(top.ids[0])]
    lender = "" if whose else f"of {network.labels[row['lender']]} "
    claim = f"the claim {lender}on {network.labels[row['borrower']]}"
    if row["tier1"] > 0:
        allowed = 100 * row["limit"] / row["tier1"]
        size = f"at {_beside(row['of_tier1_pct'], allowed, row['excess'] > 0)} of Tier 1"
        size += f" against a limit of {percent(allowed)}"
    else:
        size = "whose lender has no Tier 1 left"
    if len(rows) == 1 and row["excess"] > 0:
        return f"It is {claim}, {size}."
    return f"{lead} {claim}, {size}."


def _beside(share: float, allowed: float, is_over: bool) -> str:
    """A breach must not round to its limit."""
    if is_over and percent(share) == percent(allowed):
        return f"just over {percent(share)}"
    return percent(share)


def caveats(rows: pd.DataFrame, network: Network, rule: Rule, dataset: Dataset) -> tuple[str, ...]:
    layers = " Every layer is added up." if len(dataset.layers) > 1 else ""
    said = [
        f"The limit is {rule_in_words(rule, network)}.{layers} {_no_bank_limit(rule, network)}",
        on_cet1(dataset, network.period),
        _untested(rows),
        _on_states(rows, network),
    ]
    if network.counted is None and (rows["status"] == BREACH).any():
        said.append(
            "The data give no collateral or exemptions, so claims count in full, and a breach "
            "here may be none in law."
        )
    if noun(network) == "system":
        said.append("These are whole banking systems, and the limit in law is on single banks.")
    return tuple(line.strip() for line in said if line)


def on_cet1(dataset: Dataset, period: str) -> str:
    """Empty unless the import of this period found no Tier 1 but that."""
    spans = [finding.periods for finding in dataset.findings if finding.kind == CET1_AS_TIER1]
    if not any(not span or period in span for span in spans):
        return ""
    return "CET1 stands in for Tier 1, which the files did not give, so limits may be understated."


def _no_bank_limit(rule: Rule, network: Network) -> str:
    if rule.bank_limit is not None or rule.on_banks(network):
        return ""
    why = "these amounts are not known to be in euros"
    if parse_unit(network.provenance.unit).currency == "EUR":
        why = "these amounts are too small to be single euros, and their scale is not given"
    return (
        f"The EU's higher limit on a bank, EUR 150 m, is not applied: {why}. Set its equivalent "
        "if it holds (--bank-limit AMOUNT)."
    )


def _untested(rows: pd.DataFrame) -> str:
    untested = rows[rows["status"] == UNTESTED]
    is_pooled = (untested["lender"] == OUTSIDE) | (untested["borrower"] == OUTSIDE)
    parts = []
    if len(unknown := untested[~is_pooled]):
        lenders = count(unknown["lender"].nunique(), "lender")
        parts.append(f"{count(len(unknown), 'claim')} of {lenders} whose Tier 1 is unknown")
    if is_pooled.any():
        parts.append(f"{count(is_pooled.sum(), 'claim')} with “{OUTSIDE}”, which is many parties")
    return f"Not tested: {'; '.join(parts)}." if parts else ""


def _on_states(rows: pd.DataFrame, network: Network) -> str:
    """Where the data give exemptions, they have been taken off already."""
    if network.exempt is not None:
        return ""
    borrowers = rows.loc[rows["status"] == BREACH, "borrower"]
    kinds = borrowers.map(network.nodes["sector"]).map(non_bank)
    if not (many := kinds.isin([GOVERNMENT, CENTRAL_BANK]).sum()):
        return ""
    return (
        f"{count(many, 'breach is', 'breaches are')} on a government or central bank. Such claims "
        "are often exempt: give the exempt amounts in a column 'exempt'."
    )

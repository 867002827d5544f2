"""What changed and why, in words."""

import math

import numpy as np
import pandas as pd

from netcore.analyses.amounts import brief
from netcore.analyses.changes.measures import MEASURES
from netcore.analyses.changes.runs import Comparison
from netcore.analyses.changes.sides import Sides
from netcore.analyses.changes.spreading import newly_spreading_sentence
from netcore.analyses.unjudged import but_unjudged
from netcore.changes.measures import (
    CONCENTRATION,
    INDUCED,
    LARGEST_MODULE,
    TIPPING,
    WORST_LOSS,
    Standing,
)
from netcore.changes.mixing import in_common
from netcore.changes.split import PARTS
from netcore.contagion.inputs import INPUTS, required_capital
from netcore.errors import listed
from netcore.network import Network
from netcore.words import count, noun

_CAUSES = {
    "from_exposures": "exposures",
    "from_capital": "capital",
    "from_entries_and_exits": "entries and exits",
}
_MOST_IN_THE_LEAD = 2
_TIE = 1e-9


def lead(found: Comparison) -> str:
    """The two changes that matter most, and the causes of the first."""
    sides = found.sides
    rows = found.rows
    first = list(rows.index[rows["matters"]][:_MOST_IN_THE_LEAD])
    if not first:
        return _joined(*unlike_inputs(sides), _quiet(found), *capital_gaps(sides), *_limits(sides))
    moves = ", and ".join(_move(found, name) for name in first)
    # A briefing sets the first sentence in bold, and a missing figure must not pass for good news.
    sentences = [*unlike_inputs(sides), *capital_gaps(sides), f"Since {sides.since}, {moves}."]
    sentences.append(newly_spreading_sentence(found))
    moved = [name for name in first if rows.loc[name, "has_moved"]]
    if moved and in_common(sides.before, sides.after):
        sentences += [_causes(found, moved[0]), _did_most(found, moved[0])]
        sentences += [_main_cause(found, name) for name in moved[1:]]
    return _joined(*sentences, *_limits(sides))


def _parts(found: Comparison, name: str) -> pd.Series:
    """By cause, those that are not zero: the one that pushed most the way it went comes first."""
    row = found.rows.loc[name]
    parts = row[list(_CAUSES)].astype(float).rename(_CAUSES)
    parts = parts[parts != 0]
    return parts.sort_values(ascending=bool(row["change"] < 0), kind="stable")


def _the_move(found: Comparison, name: str) -> str:
    way = "rise" if found.rows.loc[name, "change"] > 0 else "fall"
    if name == TIPPING and not all(TIPPING in side.who for side in found.standings(name)):
        way = "change"
    return f"the {way} in {MEASURES[name].brief_name}"


def _causes(found: Comparison, name: str) -> str:
    measure = MEASURES[name]
    parts = _parts(found, name)
    if len(parts) == 1:
        return f"All of {_the_move(found, name)} comes from {parts.index[0]}."
    clauses: list[str] = []
    for cause, part in parts.items():
        verb = "raised" if part > 0 else "lowered"
        what = "it" if clauses else measure.brief_name
        if name == INDUCED and clauses:
            what = "them"
        size = measure.step(part, found.sides.after.provenance.unit)
        clauses.append(f"{cause} {verb} {what} by {size}")
    sentence = f"{', '.join(clauses[:-1])}, and {clauses[-1]}."
    return sentence[0].upper() + sentence[1:]


def _main_cause(found: Comparison, name: str) -> str:
    """Said only of a cause that makes up more than half of the change, and more than any other."""
    parts = _parts(found, name)
    shares = parts / found.rows.loc[name, "change"]
    move = _the_move(found, name)
    if len(parts) == 1:
        return f"All of {move} comes from {parts.index[0]}."
    if shares.iloc[0] > max(0.5, shares.iloc[1]) + _TIE:
        return f"Most of {move} comes from {parts.index[0]}."
    return ""


def ranked_drivers(found: Comparison, name: str) -> pd.DataFrame:
    """Those that were tried and moved this measure, the largest effect first."""
    if found.drivers is None or name not in found.drivers.rows:
        return pd.DataFrame(columns=["kind", "id", "borrower", "before", "after", name])
    rows = found.drivers.rows
    size = rows[name].abs().astype(float)
    noise = _TIE * found.rows.loc[name, ["before", "after"]].abs().max()
    return rows.loc[size[size > noise].sort_values(ascending=False, kind="stable").index]


def driver_name(sides: Sides, row: pd.Series) -> str:
    labels = sides.labels
    if row["kind"] == "borrower":
        return f"All claims on {labels[row['borrower']]}"
    if row["kind"] == "claim":
        return f"{labels[row['id']]}'s claim on {labels[row['borrower']]}"
    if _is_same(row["before"], row["after"]):
        return f"{labels[row['id']]}'s own figures, other than capital"
    return f"{labels[row['id']]}'s capital"


def _did_most(found: Comparison, name: str) -> str:
    """Of those that pushed the way that it went. None, where entries and exits did more."""
    sides = found.sides
    row = found.rows.loc[name]
    rows = ranked_drivers(found, name)
    effects = rows[name].astype(float) * np.sign(row["change"])
    is_single = rows["kind"] != "borrower"
    if not (effects > 0).any() or effects.max() < abs(row["from_entries_and_exits"]):
        return ""
    most_alone = effects.where(is_single, 0).clip(lower=0).max()
    tied = rows[is_single & (effects > 0) & (effects >= most_alone * (1 - _TIE))]
    if effects.max() > most_alone * (1 + _TIE):
        borrower = rows.loc[effects.idxmax(), "borrower"]
        sentence = f"Claims on {sides.labels[borrower]} did most"
        if len(tied) != 1 or tied.iloc[0]["borrower"] != borrower:
            return f"{sentence}."
        top = tied.iloc[0]
        return f"{sentence}, led by {sides.labels[top['id']]}'s{_went(sides, top)}."
    if len(tied) > 1:
        return "No one claim or bank did most: several did as much as each other."
    top = tied.iloc[0]
    return f"The largest single cause is {driver_name(sides, top)}{_went(sides, top)}."


def _went(sides: Sides, driver: pd.Series) -> str:
    provenance = sides.after.provenance
    if _is_same(driver["before"], driver["after"]):
        return ", through its collateral" if driver["kind"] == "claim" else ""
    if provenance.in_shares:
        return ""
    before, after = (brief(driver[side], provenance.unit) for side in ("before", "after"))
    return f", which went from {before} to {after}"


def _move(found: Comparison, name: str) -> str:
    measure = MEASURES[name]
    row = found.rows.loc[name]
    sides = found.sides
    before, after = found.standings(name)
    unit = sides.after.provenance.unit
    start = measure.level(row["before"], unit)
    end = measure.level(row["after"], unit)
    if name == TIPPING and TIPPING not in before.who:
        return f"a tipping point has appeared, at {end}"
    if name == TIPPING and TIPPING not in after.who:
        return f"the tipping point of {start} has gone"
    if row["has_moved"]:
        way = "risen" if row["change"] > 0 else "fallen"
        return f"{measure.subject} has {way} from {start} to {end}"
    if name == TIPPING:
        return f"the nearest tipping point, {end}, is now where {_follows(sides, after)}"
    now, then = who(sides, after, name), who(sides, before, name)
    return f"the worst trigger is now {now} in place of {then}"


def _follows(sides: Sides, standing: Standing) -> str:
    trigger = standing.who[TIPPING][0]
    assert standing.margins is not None
    victim = str(standing.margins.loc[trigger, "first_to_fail"])
    return f"{sides.labels[victim]} follows {sides.labels[trigger]}"


def who(sides: Sides, standing: Standing, name: str) -> str:
    labels = sides.labels
    return listed((labels[node] for node in standing.who.get(name, ())), 2)


def behind(found: Comparison, name: str) -> str:
    """A few words on who sets a measure now."""
    sides = found.sides
    before, after = found.standings(name)
    if name == INDUCED:
        return "Summed over every trigger"
    if math.isnan(found.rows.loc[name, "after"]) or not after.who.get(name):
        return ""
    names = who(sides, after, name)
    if name == TIPPING:
        others = len(after.who[name]) - 1
        return _follows(sides, after) + (f"; {others:,} more as near" if others else "")
    if name == WORST_LOSS:
        was = f"; it was {who(sides, before, name)}" if found.has_changed_hands(name) else ""
        each = " each" if len(after.who[name]) > 1 else ""
        return f"{names}, bringing down {after.brought_down or 'none'}{each}{was}"
    if name == LARGEST_MODULE:
        if not found.is_modular:
            return "Its modules do not beat chance"
        return listed((sides.labels[node] for node in after.who[name]), 1)
    verb = "Owing" if name == CONCENTRATION else "Needing"
    return f"{verb} most: {names}"


def _quiet(found: Comparison) -> str:
    sides = found.sides
    but = "" if sides.without_capital else but_unjudged(sides.settings.on(sides.after))
    if sides.without_capital or found.modules is None:
        compared = "concentration" if sides.without_capital else "contagion or concentration"
        return f"Nothing that matters has changed in {compared} since {sides.since}{but}."
    return f"Nothing that matters has changed since {sides.since}{but}."


def _limits(sides: Sides) -> list[str]:
    """What a hurried reader must know before taking the change at its word."""
    return [_not_compared(sides), *_stale(sides), turnover(sides)]


def _stale(sides: Sides) -> list[str]:
    """Figures that are carried forward stand still, which must not pass for no change."""
    return [
        f"{name[0].upper()}{name[1:]} has {words}."
        for name, side in ((sides.since, sides.before), (sides.now, sides.after))
        for words in side.provenance.assumptions
        if "(stale)" in words
    ]


def _not_compared(sides: Sides) -> str:
    if not (lacking := sides.without_capital):
        return ""
    return f"Capital is not known in {' or '.join(lacking)}, so contagion cannot be compared."


def turnover(sides: Sides) -> str:
    if not in_common(sides.before, sides.after):
        return f"No {noun(sides.after)} is in both."
    labels = sides.labels
    moves = []
    for nodes, verb in ((sides.entries, "entered"), (sides.exits, "left")):
        if len(nodes) > 2:
            moves.append(f"{count(len(nodes), noun(sides.after))} have {verb}")
        elif nodes:
            has = "has" if len(nodes) == 1 else "have"
            moves.append(f"{listed(labels[node] for node in nodes)} {has} {verb}")
    return f"{', and '.join(moves)}." if moves else ""


def caveats(found: Comparison) -> list[str]:
    sides = found.sides
    notes = []
    if found.contagion.lacks_a_tipping_point and found.rows.loc[TIPPING, list(PARTS)].abs().sum():
        notes.append(
            "Where no failure spreads at any loss on claims, the tipping point counts as "
            "100%. That enters its change, or the parts of it."
        )
    if sides.after.provenance.in_shares:
        notes.append(
            "Amounts are shares of each period's total, so they are not compared as money, and "
            "growth in the total is not seen."
        )
    if sides.settings.on(sides.after).capital.tobytes() != sides.after.capital.tobytes():
        notes.append("Assumed capital follows lending, so its change counts under exposures.")
    return notes


def unlike_inputs(sides: Sides) -> list[str]:
    """A minimum or collateral that only one side reports moves the figures, and is no news."""
    if sides.without_capital:
        return []
    common = list(in_common(sides.before, sides.after))
    settings = sides.settings
    before, after = (_given(settings.on(side), common) for side in (sides.before, sides.after))
    if not settings.shock.funding_shortfall:
        del before["liquidity"]
    unlike = [INPUTS[name] for name in before if before[name] != after[name]]
    if not unlike:
        return []
    return [
        f"The two are not like for like: {sides.since} and {sides.now} differ in whether they "
        f"give {', and '.join(unlike)}."
    ]


def _given(network: Network, banks: list[str]) -> dict[str, object]:
    """For each of a supervisor's inputs, whether it applies, or to which of these banks."""
    rows = network.positions(banks)
    has_liquidity = network.nodes[["liquidity_buffer", "saleable_assets"]].notna().to_numpy()
    return {
        "minimum": (required_capital(network)[rows] > 0).tolist(),
        "liquidity": has_liquidity[rows].tolist(),
        "lgd": network.unsecured is not None,
    }


def capital_gaps(sides: Sides) -> list[str]:
    """A figure that goes missing lowers the add-on, and must not pass for good news."""
    if sides.without_capital:
        return []
    before, after = (sides.settings.on(side).nodes for side in (sides.before, sides.after))
    common = list(in_common(sides.before, sides.after))
    was_unknown = before.loc[common, "capital"].isna()
    is_unknown = after.loc[common, "capital"].isna()
    labels = sides.labels
    notes = []
    for gaps, side in (
        (was_unknown & ~is_unknown, sides.since),
        (is_unknown & ~was_unknown, sides.now),
    ):
        if gaps.any():
            names = listed((labels[node] for node in gaps.index[gaps]), 3)
            notes.append(
                f"The capital of {names} is unknown in {side} only, so part of the change may be "
                "one of reporting."
            )
    return notes


def _is_same(one: float, other: float) -> bool:
    return one == other or (math.isnan(one) and math.isnan(other))


def _joined(*sentences: str) -> str:
    """A name that ends in a full stop, such as "S.A.", does not take a second."""
    return " ".join(each[:-1] if each.endswith("..") else each for each in sentences if each)

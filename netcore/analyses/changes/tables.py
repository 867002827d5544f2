"""A comparison's tables: in words for a reader, and in figures for a file."""

import math

import pandas as pd

from netcore.analyses.answer import MONEY, Column, Table
from netcore.analyses.changes.measures import MEANINGS, MEASURES, THRESHOLDS, Measure
from netcore.analyses.changes.runs import Comparison
from netcore.analyses.changes.sentences import driver_name, ranked_drivers, who
from netcore.analyses.changes.sides import Sides
from netcore.changes.measures import INDUCED, LARGEST_MODULE, TIPPING
from netcore.changes.split import PARTS
from netcore.words import number

FIGURES = ["before", "after", "change", *PARTS]
_MOST_DRIVERS = 5
_READ = (
    f"{MEANINGS} Exposures are the claims, collateral and transfers; capital is all of the banks' "
    "own figures. Each is changed first and then last, and its part is the mean of the two, so the "
    "parts add up. Only banks that are in both periods count in those two parts."
)


def changes_table(found: Comparison) -> Table:
    sides = found.sides
    rows = found.rows
    provenance = sides.after.provenance
    words = {}
    for name, row in rows.iterrows():
        measure = MEASURES[str(name)]
        levels = [level(found, measure, side) for side in ("before", "after")]
        moves = [signed(measure, row[column]) for column in FIGURES[2:]]
        words[name] = [measure.heading(provenance), *levels, *moves]
    shown = pd.DataFrame.from_dict(words, orient="index", columns=["measure", *FIGURES])
    columns = {
        "measure": Column("Measure"),
        "before": Column(_capitalised(sides.since)),
        "after": Column(_capitalised(sides.now)),
        "change": Column("Change"),
        "from_exposures": Column("From exposures"),
        "from_capital": Column("From capital"),
    }
    if sides.entries or sides.exits:
        columns["from_entries_and_exits"] = Column("From entries and exits")
    whole = rows[[*FIGURES, "matters"]].assign(
        who_before=[who(sides, found.standings(name)[0], name) for name in rows.index],
        who_after=[who(sides, found.standings(name)[1], name) for name in rows.index],
    )
    return Table(
        "What changed, and why",
        shown,
        columns,
        read=_READ,
        note=THRESHOLDS,
        whole=whole,
        file_caveats=(THRESHOLDS,),
    )


def level(found: Comparison, measure: Measure, side: str) -> str:
    value = found.rows.loc[measure.name, side]
    standing = found.standings(measure.name)[side == "after"]
    if measure.name == TIPPING and TIPPING not in standing.who and not math.isnan(value):
        return "none"
    if measure.unit.startswith("%") and not math.isnan(value):
        return f"{measure.scale * value:,.1f}%"
    return measure.level(value)


def signed(measure: Measure, change: float) -> str:
    """A percentage changes by points, to one place as it is shown."""
    if math.isnan(change):
        return "–"
    size = abs(measure.scale * change)
    if measure.unit == MONEY:
        text = number(size)
    elif measure.unit:
        text = f"{size:.1f}"
    elif measure.name == INDUCED:
        text = f"{size:,.1f}".removesuffix(".0")
    else:
        text = f"{size:,.0f}"
    if text in ("0", "0.0"):
        return "0"
    return f"{'+' if change > 0 else '−'}{text}"


def drivers_table(found: Comparison, name: str) -> Table:
    """The few that did most to this measure. A file has all that were tried, and every effect."""
    sides = found.sides
    measure = MEASURES[name]
    ranked = ranked_drivers(found, name)
    top = ranked.head(_MOST_DRIVERS)
    # Where a bank's other figures did it, its capital says nothing.
    levels = top[["before", "after"]].map(number).mask(top["before"] == top["after"], "–")
    shown = pd.DataFrame(
        {
            "what": [driver_name(sides, row) for _, row in top.iterrows()],
            "before": levels["before"].tolist(),
            "after": levels["after"].tolist(),
            "effect": [signed(measure, value) for value in top[name]],
        }
    )
    columns = {
        "what": Column("Claim or bank"),
        "before": Column("Before", MONEY),
        "after": Column("After", MONEY),
        "effect": Column("Effect", measure.unit_of_change),
    }
    whole = ranked
    note = "Still being worked out."
    if found.drivers is not None:
        tried = found.drivers.rows
        compared = [each for each in found.rows.dropna(subset="change").index if each in tried]
        order = [*ranked.index, *tried.index.difference(ranked.index)]
        whole = tried.loc[order, ["kind", "id", "borrower", "before", "after", *compared]]
        whole.insert(0, "what", [driver_name(sides, row) for _, row in whole.iterrows()])
        singles = int((tried["kind"] != "borrower").sum())
        note = _how_many(singles, found.drivers.changed, has_effect=not top.empty)
    return Table(
        f"What did most to {measure.brief_name}",
        shown,
        columns,
        read="An effect is the measure now, less the measure with that one claim, or that one "
        "bank's own figures, put back as before. Those that are tried are the largest changes, in "
        "amount and beside capital, and those that set the tipping point or an add-on.",
        note=note,
        whole=whole,
        file_caveats=(note,),
    )


def _how_many(tried: int, changed: int, has_effect: bool) -> str:
    if not changed:
        return "Among the banks that are in both, no claim and no bank's own figure has changed."
    if changed == 1:
        return "Nothing else has changed among the banks that are in both."
    which = f"{tried:,} of the {changed:,} claims and banks that changed"
    if not has_effect:
        return f"Of {which}, none moves it when put back alone."
    return f"Found by putting back {which}. Effects overlap, and do not add up."


def entries_table(sides: Sides) -> Table:
    parts = []
    for network, nodes, word in (
        (sides.after, sides.entries, "entered"),
        (sides.before, sides.exits, "left"),
    ):
        rows = network.nodes.assign(move=word, lending=network.lending, borrowing=network.borrowing)
        parts.append(rows.loc[nodes, ["name", "move", "capital", "lending", "borrowing"]])
    amounts = {name: Column(name.title(), MONEY) for name in ("capital", "lending", "borrowing")}
    columns = {"name": Column("Name"), "move": Column("Entered or left"), **amounts}
    return Table("Entries and exits", pd.concat(parts), columns)


def driven_measure(found: Comparison) -> str:
    """The first that can be compared, by what matters. Modules are too costly to search again."""
    rows = found.rows.dropna(subset="change").drop(LARGEST_MODULE, errors="ignore")
    return str(rows.sort_values("has_moved", ascending=False, kind="stable").index[0])


def _capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]

"""How bad must the scenario be before a bank fails through contagion?"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Picture, Table
from netcore.analyses.cascade.runs import shock_of
from netcore.analyses.leaders import lowest
from netcore.analyses.policy.runs import SETTINGS, with_uncounted
from netcore.analyses.question import Analysis, Question
from netcore.analyses.scenario_words import baseline_sentence, inputs_line, scenario_caveats
from netcore.analyses.unjudged import but_unjudged, resting_on_capital
from netcore.contagion.cascade import cascade
from netcore.contagion.scenarios import NO_TRIGGER
from netcore.errors import listed
from netcore.network import Network
from netcore.policy.reverse import reverse_stress, spread_unstressed
from netcore.words import count, noun, number, percent

_MOST_BARS = 25
_FURTHEST_MULTIPLE = 5
_UNSTRESSED = "Spreads with no losses at all"
_COLOURS = "A bar that ends left of the line is orange: contagion starts short of your losses."
_NEVER = "Never adds a failure"
_ANYWAY = "Fails under the scenario alone"


@dataclass(frozen=True)
class Scale:
    """How far losses go: a multiple of hers or, if she has none, a share of everyone's capital."""

    has_losses: bool
    hers: float = 1
    """The multiple at which she runs her scenario."""

    @property
    def losses(self) -> str:
        return "your scenario's losses" if self.hers == 1 else "the losses as given"

    @property
    def axis(self) -> str:
        if self.has_losses:
            return f"Multiple of {self.losses} at which contagion starts"
        return "Share of everyone's capital lost when contagion starts (%)"

    @property
    def per_multiple(self) -> float:
        return 1 if self.has_losses else 100

    @property
    def marks(self) -> dict[str, float]:
        """The lines across the picture, by label."""
        return {f"Your scenario ({self.hers:g}×)": self.hers} if self.has_losses else {}

    @property
    def at_any_size(self) -> str:
        if self.has_losses:
            return "at any multiple of your losses"
        return "whatever equal share of capital is lost"

    def short(self, multiple: float) -> str:
        return f"{_figure(multiple)}×" if self.has_losses else percent(100 * multiple)

    def once(self, multiple: float) -> str:
        if multiple == 0:
            return "as soon as there is any loss at all"
        if self.has_losses:
            return f"above {_figure(multiple)} times {self.losses}"
        return f"once everyone has lost more than {percent(100 * multiple)} of their capital"


def _figure(multiple: float) -> str:
    """Two places, unless they would hide that there is some room, or which side of 1 it is on."""
    if multiple < 0.005:
        return number(multiple)
    if f"{multiple:.2f}" == "1.00" and not np.isclose(multiple, 1, rtol=0, atol=1e-6):
        return f"{multiple:.6f}".rstrip("0") if f"{multiple:.3f}" == "1.000" else f"{multiple:.3f}"
    return f"{multiple:,.2f}"


@resting_on_capital
def _work(question: Question) -> Answer[Scale]:
    shock = shock_of(question)
    as_given = question.with_inputs(replace(question.inputs, loss_scale=1.0))
    network = as_given.network
    alone = cascade(question.network, shock, ())
    caveats = [*scenario_caveats(as_given), baseline_sentence(alone)]
    scale = Scale(network.scenario_losses is not None, question.inputs.loss_scale)
    provenance = cascade(network, shock, ()).provenance
    if not scale.has_losses:
        provenance = provenance.assuming("as losses, an equal share of everyone's capital")
    elif question.inputs.loss_scale != 1:
        caveats.append(
            "These are multiples of the losses as given, and your scenario is "
            f"{question.inputs.loss_scale:g} times those."
        )
    slow = costs.is_slow(costs.cascades(network))
    found = question.compute(reverse_stress, network, shock, slow=slow)
    at_once = tuple(found.index[found["multiple"] == 0])
    slow = costs.is_slow(costs.cascades(network, len(at_once)))
    unstressed = question.compute(spread_unstressed, network, shock, at_once, slow=slow)
    rows = _named(network, found, unstressed, alone.fails_anyway)
    return Answer(
        with_uncounted(question, _sentence(network, rows, scale)),
        provenance,
        scale,
        tables={"reverse": _table(rows, scale)},
        pictures={"reverse": _picture(network, rows, scale)},
        caveats=tuple(filter(None, caveats)),
        inputs=inputs_line(question),
    )


REVERSE = Analysis("reverse", _work, SETTINGS, needs=("capital",))


def _named(
    network: Network, found: pd.DataFrame, unstressed: tuple[str, ...], anyway: tuple[str, ...]
) -> pd.DataFrame:
    """No trigger first, and then the triggers with least room."""
    labels = {"": "", NO_TRIGGER: "No trigger", **network.labels}
    rows = found.assign(
        name=found.index.map(labels),
        first_to_fail_name=found["first_to_fail"].map(labels),
        with_no_losses=found.index.isin(unstressed),
        fails_anyway=found.index.isin(anyway),
    )
    triggers = rows.iloc[1:].sort_values(
        ["multiple", "with_no_losses"], ascending=[True, False], kind="stable"
    )
    return pd.concat([rows.iloc[:1], triggers])


def _table(rows: pd.DataFrame, scale: Scale) -> Table:
    anyway = _ANYWAY if scale.has_losses else "Has failed already"
    cases = [rows["fails_anyway"], rows["with_no_losses"], rows["multiple"].isna()]
    shown = rows.assign(remark=np.select(cases, [anyway, _UNSTRESSED, _NEVER], ""))
    if scale.has_losses:
        room = {"multiple": Column("Multiple of your losses", digits=2)}
    else:
        shown["loss_pct"] = 100 * rows["multiple"]
        room = {"loss_pct": Column("Everyone's loss", "% of capital", digits=1)}
    columns = {
        "name": Column("Trigger"),
        **room,
        "first_to_fail_name": Column("First to fail"),
        "remark": Column("Remark"),
    }
    whole = shown.drop(columns=["with_no_losses", "fails_anyway"])
    return Table("Every trigger's room", whole, columns, read=_read(scale))


def _read(scale: Scale) -> str:
    if scale.has_losses:
        start = "All of your scenario's losses are scaled up together from nothing"
    else:
        start = "No losses are chosen, so everyone loses the same share of capital, from nothing up"
    return (
        f"{start}, until the trigger brings down somebody who would have stood without it. With no "
        "trigger, it is until one fails that its own loss would not have failed. Less is worse."
    )


def _sentence(network: Network, rows: pd.DataFrame, scale: Scale) -> str:
    but = but_unjudged(network)
    if rows["multiple"].isna().all():
        return (
            f"No {noun(network)} fails through contagion, with or without a trigger, "
            f"{scale.at_any_size}: any that fails does so by its own losses{but}."
        )
    alone = _alone_sentence(rows.iloc[0], scale)
    return f"{alone}{but}. {_trigger_sentence(rows.iloc[1:], scale)}"


def _alone_sentence(alone: pd.Series, scale: Scale) -> str:
    if pd.isna(alone["multiple"]):
        return f"With no trigger, nobody fails through contagion, {scale.at_any_size}"
    when = "with no losses at all" if alone["with_no_losses"] else scale.once(alone["multiple"])
    return f"With no trigger, {alone['first_to_fail_name']} fails through contagion {when}"


def _trigger_sentence(triggers: pd.DataFrame, scale: Scale) -> str:
    spreading = triggers.dropna(subset="multiple")
    if spreading.empty:
        return "No trigger adds a failure to those."
    unstressed = spreading[spreading["with_no_losses"]]
    if len(unstressed) > 1:
        return (
            f"With no losses at all, {len(unstressed):,} triggers bring down another: "
            f"{listed(unstressed['name'], 3)}."
        )
    worst = spreading.iloc[0]
    when = "with no losses at all" if len(unstressed) else scale.once(worst["multiple"])
    first = lowest(spreading["multiple"])
    if first.is_tie and unstressed.empty:
        who = first.names(spreading["name"].to_dict())
        if len(first.ids) == len(triggers):
            who = f"All {len(triggers):,} triggers"
        return f"{who} are as dangerous as each other: each brings down another {when}."
    return (
        f"The most dangerous trigger is {worst['name']}: it brings down "
        f"{worst['first_to_fail_name']} {when}."
    )


def _picture(network: Network, rows: pd.DataFrame, scale: Scale) -> Picture:
    """The first row is that of no trigger. Its `room` is empty if it is beyond the picture."""
    reach = np.fmax(_FURTHEST_MULTIPLE, 2 * rows["multiple"].min())
    triggers = rows.iloc[1:]
    drawn = triggers[triggers["multiple"] <= reach].head(_MOST_BARS)
    top = pd.concat([rows.iloc[:1], drawn])
    bars = pd.DataFrame(
        {
            "name": top["name"],
            "room": scale.per_multiple * top["multiple"].where(top["multiple"] <= reach),
            "label": [_bar_label(row, scale) for _, row in top.iterrows()],
            "is_past": (top["multiple"] < scale.hers)
            if scale.has_losses
            else (top["multiple"] == 0),
        }
    )
    return Picture(
        "How much room is left before contagion starts, and who fails first",
        bars,
        axis=scale.axis,
        read=f"{_read(scale)} {_COLOURS if scale.has_losses else ''}".strip(),
        note=_caption(network, drawn, triggers.drop(drawn.index), scale),
    )


def _bar_label(row: pd.Series, scale: Scale) -> str:
    if pd.isna(row["multiple"]):
        return "No contagion"
    room = "No room" if row["multiple"] == 0 else scale.short(row["multiple"])
    return f"{room}: {row['first_to_fail_name']} fails"


def _caption(network: Network, drawn: pd.DataFrame, left: pd.DataFrame, scale: Scale) -> str:
    parts = []
    beyond = left["multiple"].dropna()
    if len(beyond):
        more = count(len(beyond), "trigger that spreads", "triggers that spread")
        parts.append(f"{more} from {scale.short(beyond.iloc[0])} or further on")
    if never := len(left) - len(beyond):
        parts.append(
            f"{count(never, 'trigger that never adds', 'triggers that never add')} a failure"
        )
    caption = f"Not drawn: {listed(parts)}." if parts else ""
    every = pd.concat([drawn, left])
    if len(anyway := every.loc[every["fails_anyway"], "name"]):
        where = "under your scenario alone" if scale.has_losses else "with no trigger"
        fallen = count(len(anyway), f"{noun(network)} fails", f"{noun(network)}s fail")
        caption += f" Whatever room is shown, {fallen} {where}: {listed(anyway, 2)}."
    return caption.strip()

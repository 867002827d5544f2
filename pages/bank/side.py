"""The controls of /bank."""

from dataclasses import replace

from dash.development.base_component import Component

from components import controls, short_name
from components.contagion.controls import shock_controls
from components.view import View
from netcore.analyses.bank.choice import PEER, PEERS, WHICH_BANK, chosen, in_its_group, peers_of


def which_bank(view: View) -> list[Component]:
    """One that has left stays in the list while it is chosen."""
    bank = chosen(view)
    labels = {bank.id: bank.name, **view.reported.labels}
    by_name = dict(sorted(labels.items(), key=lambda item: item[1].casefold()))
    form = short_name.form(view, bank.id)
    renaming = [controls.folded("Its name in pictures", *form)] if form else []
    return [controls.select(view, WHICH_BANK, by_name), *renaming]


def with_peers(view: View) -> list[Component]:
    note = peers_of(view).note
    options = dict(PEERS.options)
    if not in_its_group(chosen(view)):
        del options["group"]
    choices = [] if view[PEER] else [controls.segments(view, replace(PEERS, options=options))]
    choices.append(controls.node_select(view, PEER, "Choose any"))
    return [controls.folded("Peers", *choices), controls.words(note), *shock_controls(view)]

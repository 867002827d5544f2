"""However a network is kept, it reads back equal, unless it is ambiguous and she is told why."""

import re

import pytest

from netcore.errors import KnockonError
from netcore.io.exposures.importer import Sources, read_dataset
from netcore.io.reading import Reading
from netcore.units import parse_unit
from tests.netcore.io.habits import FAULTS, KINDS, habits_of, network_of, write
from tests.tiers import one_in

SEEDS = range(40)
CAUSES = {
    "error": "#REF!",
    "currency": "USD",
    "unsaid thousands": "(?i)capital",
    "unsaid direction": "(?i)owe|lend",
}


def outcome(folder, seed, habits):
    links, banks = write(folder, seed, habits)
    try:
        dataset = read_dataset(Sources((links,), banks), Reading()).dataset
    except KnockonError as error:
        return "stop", str(error)
    network = dataset.network()
    names = [network.labels[node] for node in network.ids]
    in_millions = parse_unit(dataset.unit).scale / 1e6
    cells = network.claims.todok().items()
    read = {(names[i], names[j]): in_millions * amount for (i, j), amount in cells}
    held = dict(zip(names, in_millions * network.capital, strict=True))
    claims, capital = network_of(seed)
    if doubts := [found.message for found in dataset.findings if found.weight == "doubt"]:
        return "doubt", " ".join(doubts)
    if read != pytest.approx(claims) or held != pytest.approx(capital):
        return "wrong", f"{read} {held}"
    return "equal", ""


@pytest.mark.parametrize("seed", one_in(3, SEEDS))
def test_a_network_reads_back_equal_and_raises_no_doubt(tmp_path, seed):
    habits = habits_of(seed)
    assert outcome(tmp_path, seed, habits) == ("equal", ""), habits


def test_every_habit_is_drawn():
    assert set().union(*map(habits_of, SEEDS)) == set().union(*KINDS)


def test_a_clean_file_raises_no_doubt(tmp_path):
    assert outcome(tmp_path, 0, set()) == ("equal", "")


@pytest.mark.parametrize("seed", range(100, 116))
def test_an_ambiguous_file_names_the_cause(tmp_path, seed):
    fault = FAULTS[seed % len(FAULTS)]
    habits = habits_of(seed) | {fault}
    if fault == "unsaid direction":
        habits = habits - set(KINDS[1]) | {"owes"}
    result, said = outcome(tmp_path, seed, habits)
    assert result in ("stop", "doubt"), habits
    assert re.search(CAUSES[fault], said), habits

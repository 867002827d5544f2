"""Every case gives on /data what it gives by command, and her cells are coloured truly."""

from pathlib import Path

import pytest

import netcore
from components.notices import without_flags
from netcore.io.preview import preview
from netcore.store.catalogue import folders
from tests.netcore.io.test_cases import CASES, TABLE, arguments
from tests.pages.importing import Preview
from tests.tiers import one_in, slow

OTHERS = [("series", path) for path in sorted((CASES / "prices").iterdir())]
OTHERS += [("panel", path) for path in sorted((CASES / "panels").iterdir())]
PLAIN = [case for case, right in TABLE.items() if "stop" not in right and " --" not in case]


def files_of(case):
    """In the order of their names, as an upload keeps them."""
    return sorted(word for word in arguments(case) if isinstance(word, Path))


def choices_of(case):
    choices = {}
    for word in (word for word in arguments(case) if isinstance(word, str)):
        if word.startswith("--"):
            values = choices.setdefault(word[2:].replace("-", "_"), [])
        else:
            values.append(word)
    return {name: values or "on" for name, values in choices.items()}


def stored(name):
    return {path.name: path.read_text(encoding="utf-8") for path in folders()[name].iterdir()}


@pytest.mark.parametrize("case", one_in(4, TABLE))
def test_a_case_of_exposures(client, knockon, case):
    page = Preview(client, *files_of(case), name="page", **choices_of(case))
    result = knockon("import", *arguments(case), "--name", "command")
    if "stop" in TABLE[case]:
        assert all(word in page.words for word in TABLE[case]["stop"] if "--" not in word)
        assert "Nothing has been stored" in page.words
        assert "store it" not in page.words.lower()
        return
    command = netcore.load("command")
    assert result.stdout.splitlines()[0] in page.words
    assert all(without_flags(finding.message) in page.words for finding in command.findings)
    assert ("to check" in page.words) == ("doubts" in TABLE[case])
    page.store()
    mine = netcore.load("page")
    assert mine.unit == command.unit
    assert {finding.message for finding in mine.findings} == {f.message for f in command.findings}
    for name, table in command.tables.items():
        assert sorted(mine.tables[name].to_csv(index=False).splitlines()) == sorted(
            table.to_csv(index=False).splitlines()
        )


@pytest.mark.parametrize(("kind", "path"), OTHERS, ids=[path.name for _, path in OTHERS])
def test_a_case_of_prices_or_panels(client, knockon, kind, path):
    files = sorted(path.iterdir()) if path.is_dir() else [path]
    result = knockon("import", *files, "--kind", kind, "--name", "command", "--title", "Mine")
    page = Preview(client, *files, kind=kind, name="page", title="Mine")
    assert result.stdout.splitlines()[0] in page.words
    page.store()
    assert stored("page") == stored("command")


def coloured_links(glimpse):
    """The pairs that a reader takes from the colours alone."""
    above = {}
    for line in glimpse.lines:
        parties = {i: c for i, c in enumerate(line.cells) if c.meaning in ("lender", "borrower")}
        amounts = [i for i, cell in enumerate(line.cells) if cell.meaning == "amount"]
        if not amounts:
            above = parties or above
        for i in amounts:
            ends = {cell.meaning: cell.text for cell in (*parties.values(), above.get(i)) if cell}
            if len(ends) == 2 and line.cells[i].text not in ("", "0"):
                yield ends["lender"], ends["borrower"]


@pytest.mark.parametrize(
    "choices",
    [{}, slow({"swap": True}), slow({"direction": "first-owes"})],
    ids=["plain", "swap", "owes"],
)
def test_the_colours_say_who_is_owed_as_the_stored_links_do(choices):
    checked = 0
    for case in PLAIN:
        if "side.csv" in case:  # each row says for itself which way it runs
            continue
        seen = preview(tuple(files_of(case)), (), "exposures", netcore.Reading(**choices), "auto")
        if seen.found is None:
            continue
        links = seen.found.dataset.exposures
        pairs = set(zip(links["lender"], links["borrower"], strict=True))
        for lender, borrower in (pair for g in seen.glimpses for pair in coloured_links(g)):
            assert (lender, borrower) in pairs or (borrower, lender) not in pairs, case
            checked += (lender, borrower) in pairs
    assert checked > 100

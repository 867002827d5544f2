"""The manual's examples run, and say what the product says."""

import re
import shlex

import pytest

from benchmarks.processes import ROOT
from netcore import Reading
from tests.replies import words

PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block
        for page in PAGES
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)
    ]


@pytest.mark.parametrize("block", blocks("sh"), ids=lambda block: block.split()[1])
def test_commands(block, knockon, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in block.splitlines():
        result = knockon(*shlex.split(line)[1:])
        assert result.exit_code == 0, (line, result.stderr)


def test_the_quoted_report_is_what_an_import_prints(knockon, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, block in zip(("claims.csv", "banks.csv"), blocks("csv"), strict=True):
        (tmp_path / name).write_text(block, encoding="utf-8")
    (example,) = blocks("console")
    command, *quoted = example.splitlines()
    result = knockon(*shlex.split(command)[2:])
    assert result.exit_code == 2
    for line, start in zip(result.output.splitlines(), quoted, strict=True):
        assert line.startswith(start.removesuffix("[…]"))


def test_every_choice_of_reading_is_listed():
    choices = (ROOT / "docs/reading.md").read_text(encoding="utf-8").partition("## Choices")[2]
    listed = set(re.findall(r"`(--[\w-]+)", choices))
    assert listed == {parameter.flag for parameter in Reading.parameters.values()}


def test_python():
    (example,) = blocks("python")
    assert "assert" in example
    exec(example, {})


def test_the_walk_through_quotes_the_pages_that_it_links_to(client):
    text = (ROOT / "docs/walk-through.md").read_text(encoding="utf-8")
    steps = re.findall(r"\(http://127.0.0.1:8050(/\w+)\??([^)]*)\).*?\n> ([^\n]+)", text, re.S)
    assert len(steps) == text.count("\n> ") == 9
    for path, query, quoted in steps:
        assert quoted in words(
            client.settled(path, **dict(pair.split("=") for pair in query.split("&") if pair))
        )


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_between_pages_lead_somewhere():
    for page in PAGES:
        links = re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", page.read_text(encoding="utf-8"))
        for name, anchor in links:
            target = page.parent / name if name else page
            assert target.exists(), (page.name, name)
            assert not anchor or anchor in anchors(target), (page.name, name, anchor)

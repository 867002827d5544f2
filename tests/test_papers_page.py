"""Every link and command in docs/papers.md works."""

import re
import shlex
from urllib.parse import parse_qs

import pytest

from benchmarks.processes import ROOT
from components.page import PAGES

TEXT = (ROOT / "docs/papers.md").read_text(encoding="utf-8")
LINKS = dict.fromkeys(re.findall(r"\(http://127\.0\.0\.1:8050([^)]*)\)", TEXT))
COMMANDS = dict.fromkeys(re.findall(r"`knockon ([^`]+)`", TEXT))
SLOW = ("/markets", "/crises", "/modules")
"""One link to each is worked out, and the rest are only checked. tests/contract draws every tab."""


def test_every_link_is_one_that_its_page_takes(make_server, subtests):
    assert len(LINKS) and TEXT.count("](http") == TEXT.count("](http://127.0.0.1:8050")
    answered = set()
    with make_server().test_request_context():
        for link in LINKS:
            with subtests.test(link):
                path, _, query = link.partition("?")
                page = PAGES[path or "/"]
                values = parse_qs(query, strict_parsing=bool(query))
                view = page.view(values, strict=True)  # which refuses what a page would let pass
                assert values.keys() <= view.parameters.keys()
                view.uses_jobs = False
                if path in SLOW and path in answered:
                    continue
                answered.add(path)
                answer = page.answer(view)
                assert answer is None or answer.sentence


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_prints_a_table(command, knockon, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = knockon(*shlex.split(command))
    assert result.exit_code == 0, result.stderr
    assert result.stdout.count("\n") > 1

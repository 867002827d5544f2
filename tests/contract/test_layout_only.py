"""What shows an answer may name a calculation's parameters and results, but never run one."""

import ast
import inspect
from importlib import import_module
from pathlib import Path

ROOT = Path(__file__).parents[2]
SHOWING = ("pages", "components", "netcore/cli", "netcore/briefing")
METHODS = ("contagion", "policy", "modules", "structure", "markets", "crises", "changes")
CALCULATIONS = tuple(f"netcore.{method}" for method in METHODS)


def test_nothing_that_shows_an_answer_imports_a_calculation():
    imported = [
        (path.relative_to(ROOT).as_posix(), getattr(import_module(node.module), name.name, None))
        for folder in SHOWING
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.ImportFrom) and node.module.startswith(CALCULATIONS)
        for name in node.names
    ]
    assert imported
    assert [(path, found.__name__) for path, found in imported if inspect.isfunction(found)] == []

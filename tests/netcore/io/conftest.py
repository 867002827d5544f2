import pytest

import netcore


@pytest.fixture
def written(tmp_path):
    """Writes a file from text, in which | ends a line."""

    def write(text, name="links.csv"):
        (tmp_path / name).write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def loaded(written):
    def load(links, nodes="", transfers="", **choices):
        return netcore.load(
            written(links),
            nodes=nodes and written(nodes, "nodes.csv"),
            transfers=transfers and written(transfers, "transfers.csv"),
            reading=netcore.Reading(**choices),
        )

    return load

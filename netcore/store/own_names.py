"""The short names that a user has given to a dataset's banks."""

from collections.abc import Callable, Mapping

from netcore.dataset import Dataset
from netcore.store import beside

_KIND = "short-names"


def read(dataset: Dataset) -> dict[str, str]:
    """By id. One lapses when its id takes another full name, which may be another bank's."""
    return _in_force(beside.read(dataset.name, _KIND), dataset)


def change(
    dataset: Dataset, function: Callable[[dict[str, str]], Mapping[str, str]], who: str = ""
) -> None:
    """Keep `function(read(dataset))`, and leave those of other versions' banks as they are."""

    def changed(record: beside.Record) -> beside.Record:
        before = _in_force(record, dataset)
        others = {node: entry for node, entry in record.items() if node not in before}
        return others | {
            node: {"name": dataset.labels[node], "short": short}
            for node, short in function(before).items()
        }

    beside.change(dataset.name, _KIND, changed, who, "changed short names")


def _in_force(record: beside.Record, dataset: Dataset) -> dict[str, str]:
    return {
        node: entry["short"]
        for node, entry in record.items()
        if dataset.labels.get(node) == entry["name"]
    }

"""Which version of a stored dataset is meant, and what its reader must be told about it."""

from netcore.dataset import Dataset
from netcore.errors import InputError
from netcore.parameters import Text
from netcore.store import catalogue, losses, versions
from netcore.store.versions import SHOWN_LENGTH, Found, Version

VERSION = Text("version", "Version of the data")
"""Pins a link to its data. Nobody types it: a page writes it, and a command takes NAME@VERSION."""
DATA_VERSION = Text("data_version", "Version of the exposures")
"""Stands in for `VERSION` on a page whose own data are a series or a panel."""
SHOWING_LATEST = (
    "The data has changed since this link was made. These are the latest figures, and they may "
    "differ from those that its sender saw."
)
TO_LATEST = "Show the latest"


def newer_data(dataset: Dataset) -> str:
    """The notice that goes with an earlier version of a stored dataset. Empty for the latest."""
    found = _found(dataset)
    if found is None or not found.is_outdated:
        return ""
    return (
        f"Newer data exist. These figures are from version {_dated(found.version)} of "
        f"{found.name}; the latest is {_dated(found.latest)}."
    )


def newer_losses(dataset: Dataset, asked: str) -> str:
    """The notice that goes with NAME@VERSION of stored losses. Empty for the latest."""
    name, _, version = asked.partition("@")
    if not version or name not in losses.names(dataset.name):
        return ""
    latest = losses.latest(dataset.name, name)["version"]
    if latest.startswith(version):
        return ""
    return f"Newer losses named “{name}” exist: version {latest[:SHOWN_LENGTH]}."


def pinned_name(dataset: Dataset) -> str:
    """What opens these very figures in a command, whatever is stored later."""
    if _found(dataset) is None:
        return dataset.name
    return f"{dataset.name}@{dataset.content_hash[:SHOWN_LENGTH]}"


def renamed(name: str, present_name: str) -> str:
    return f"The dataset {name} has been renamed to {present_name} since this link was made."


def _found(dataset: Dataset) -> Found | None:
    """None for what is bundled, and so has one version, or is not stored."""
    try:
        if catalogue.is_bundled(dataset.name):
            return None
        return versions.find(dataset.name, dataset.content_hash)
    except (InputError, KeyError):
        return None


def _dated(version: Version) -> str:
    when = version.time[:16].replace("T", " ")
    return f"{version.version[:SHOWN_LENGTH]} ({when} UTC)"

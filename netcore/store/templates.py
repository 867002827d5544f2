"""An institution's Word and PowerPoint templates, kept with a dataset for its next briefings."""

import base64
from dataclasses import dataclass

from netcore.errors import InputError
from netcore.store import beside

MOST_BYTES = 10_000_000
_NAMES = "templates"


@dataclass(frozen=True)
class Template:
    name: str
    content: bytes


def names(data: str) -> dict[str, str]:
    """The name of each one's file, by the suffix of the briefings that it serves."""
    return beside.read(data, _NAMES)


def load(data: str, suffix: str) -> Template | None:
    record = beside.read(data, _kind(suffix))
    return Template(record["name"], base64.b64decode(record["content"])) if record else None


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"The template '{name}' is over {MOST_BYTES // 10**6} MB, and so cannot be kept. "
            "Remove its large pictures."
        )


def save(data: str, suffix: str, template: Template, who: str = "") -> None:
    check_size(template.name, len(template.content))
    record = {"name": template.name, "content": base64.b64encode(template.content).decode()}
    beside.change(data, _kind(suffix), lambda _: record, who, "saved a template")
    beside.change(data, _NAMES, lambda kept: kept | {suffix: template.name})


def remove(data: str, suffix: str, who: str = "") -> None:
    if suffix in names(data):
        beside.change(data, _kind(suffix), lambda _: {}, who, "removed a template")
        beside.change(data, _NAMES, lambda kept: {k: v for k, v in kept.items() if k != suffix})


def _kind(suffix: str) -> str:
    """Each has a record of its own, so that a page can list them without reading them."""
    return f"template-{suffix.removeprefix('.')}"

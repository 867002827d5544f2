"""HTML attributes whose names are not Python's."""

from typing import Any


def attributes(**given: str) -> dict[str, Any]:
    """`html.P(…, **attributes(aria_label="Progress"))` sets `aria-label`."""
    return {name.replace("_", "-"): value for name, value in given.items()}

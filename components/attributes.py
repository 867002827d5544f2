"""HTML attributes whose names hold a dash, and so cannot be keyword arguments."""

from typing import Any


def dashed(**values: str) -> dict[str, Any]:
    """`aria_label=…` gives `aria-label`."""
    return {name.replace("_", "-"): value for name, value in values.items()}

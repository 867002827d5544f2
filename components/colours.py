"""Colours by role. assets/theme.css gives each its light and dark value."""

from collections import Counter
from collections.abc import Sequence

INK = "var(--ink)"
MUTED = "var(--muted)"
RULE = "var(--rule)"
PAPER = "var(--paper)"
MAIN = "var(--main)"
ALERT = "var(--alert)"
NEUTRAL = "var(--neutral)"
BAND = "var(--band)"
ALERT_BAND = "var(--alert-band)"

# After Okabe and Ito, whose colours stay distinct for colour-blind readers.
SERIES = tuple(f"var(--series-{i})" for i in range(8))
ROUNDS = tuple(f"var(--round-{i})" for i in range(5))
BLUES = tuple(f"var(--blue-{i})" for i in range(5))


def series(position: int) -> str:
    return SERIES[position % len(SERIES)]


def of_groups(groups: Sequence[str]) -> dict[str, str]:
    """A colour for each of the largest groups. The rest share a grey, so that none repeats."""
    largest = [name for name, _ in Counter(filter(None, groups)).most_common(len(SERIES))]
    return dict(zip(sorted(largest), SERIES, strict=False))


def of_round(number: float) -> str:
    """Round 0 is the trigger; rounds from the fourth on share a colour."""
    return ROUNDS[min(int(number), len(ROUNDS) - 1)]


def of_share(share: float) -> str:
    """One of five blues, for a share from 0 to 1."""
    shade = max(int(share * len(BLUES)), 0)
    return BLUES[min(shade, len(BLUES) - 1)]


def scale(colours: tuple[str, ...]) -> list[tuple[float, str]]:
    return [(i / (len(colours) - 1), colour) for i, colour in enumerate(colours)]

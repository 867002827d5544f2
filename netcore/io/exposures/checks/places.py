"""Where in her files a figure stands."""

import pandas as pd


def cell(row: pd.Series) -> str:
    """Nothing for a stored row, which has left its file behind."""
    place, letter = row.get("place"), row.get("letter")
    if not isinstance(place, str) or not place:
        return ""
    if isinstance(letter, str) and letter:
        return f"{place}, cell {letter}{int(row['row'])}"
    return f"{place}, row {int(row['row'])}"

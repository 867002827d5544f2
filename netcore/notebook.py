"""How a result shows itself in a notebook."""

from collections.abc import Iterable
from html import escape

import pandas as pd

from netcore.provenance import Provenance

_MOST_ROWS = 12
_MOST_COLUMNS = 12


def html_summary(
    title: str, provenance: Provenance, table: pd.DataFrame, notes: Iterable[str] = ()
) -> str:
    """For `_repr_html_`: a title, the table's ends, the notes and the provenance, all escaped."""
    grid = table.to_html(
        max_rows=_MOST_ROWS,
        max_cols=_MOST_COLUMNS,
        na_rep="",
        border=0,
        float_format=_figure,
        show_dimensions="truncate",
    )
    remarks = "".join(f"<p>{escape(note)}</p>" for note in notes)
    source = f"{provenance.line}. {provenance.unit_note}".strip()
    # The two classes stop Jupyter from typesetting what stands between dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(title)}</strong></p>'
        f"{grid}{remarks}<p><small>{escape(source)}</small></p></div>"
    )


def _figure(value: float) -> str:
    if abs(value) >= 1000:
        return f"{value:,.0f}"
    return f"{value:.4g}"

"""Pure functions from a result to a Plotly figure, as plain dicts, which are quickest."""

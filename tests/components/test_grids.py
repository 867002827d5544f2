import pandas as pd

from components.grids import grid
from netcore.analyses.answer import Answer, Column, Table


def test_a_column_is_wide_enough_for_its_longest_figure():
    rows = pd.DataFrame({"a": [1.0, float("nan")], "b": [1.0, -274_487_246_000.0]})
    table = Table("Claims", rows, {"a": Column("A"), "b": Column("B")})
    drawn = grid(Answer("", None, None, tables={"claims": table}), "claims")
    short, long = (column["minWidth"] for column in drawn.children[1].columnDefs)
    assert short == 84 and long > 8 * len("−274,487,246,000")

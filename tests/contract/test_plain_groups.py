"""The plain model gives the figures of the same files without their sectors and parents."""

import pandas as pd
import pytest

NODES = pd.DataFrame(
    {
        "id": list("ABCS"),
        "capital": [40, 30, 20, 10],
        "parent": ["", "A", "", ""],
        "sector": ["Bank", "Bank", "Insurer", "Government"],
    }
)


@pytest.fixture
def files(tmp_path):
    claims = tmp_path / "claims.csv"
    claims.write_text("lender,borrower,amount\nA,B,50\nB,C,60\nC,A,25\nA,S,80\nB,S,5\n")

    def having(*columns):
        nodes = tmp_path / f"nodes{len(columns)}.csv"
        NODES[["id", "capital", *columns]].to_csv(nodes, index=False)
        return claims, "--nodes", nodes

    return having


def test_plain_on_files_ignores_parents_and_sectors(files, knockon_table):
    bare = knockon_table("cascade", *files())
    plain = knockon_table("cascade", *files("parent", "sector"), "--plain")
    pd.testing.assert_frame_equal(plain.drop(columns="basis"), bare.drop(columns="basis"))


def test_stored_groups_stay_joined_and_the_result_says_so(files, knockon):
    knockon("import", *files("parent", "sector"), "--name", "banks")
    assert "part of their groups" in knockon("cascade", "banks").stderr
    said = knockon("cascade", "banks", "--plain").stderr
    assert "--column parent=none" in said and "Outside names" not in said

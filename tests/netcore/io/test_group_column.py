"""A column headed Group is a bank's label, unless it is the bank or its figures."""

import pytest

LINKS = "lender,borrower,amount|Alfa,Beta,5|Beta,Gamma,4|Gamma,Alfa,3"


@pytest.mark.parametrize(
    ("links", "nodes", "groups"),
    [
        (LINKS, "Bank,Bank type,Capital|Alfa,x,9|Beta,y,9|Gamma,,9", ["x", "y", ""]),
        (LINKS, "Bank,Peer group,Capital|Alfa,1,9|Beta,2,9|Gamma,1,9", ["1", "2", "1"]),
        (LINKS, "Bank,Group|Alfa,x|Beta,y|Gamma,x", ["x", "y", "x"]),
        (LINKS, "Group,Bank,Capital|x,Alfa,9|y,Beta,9|x,Gamma,9", ["x", "y", "x"]),
        (LINKS, "Group,Capital|Alfa,9|Beta,9|Gamma,9", ["", "", ""]),
        (LINKS, "Bank,Capital,Group|Alfa,9,12.5|Beta,9,14|Gamma,9,11", ["", "", ""]),
        (",Alfa,Beta,Gamma,Group|Alfa,0,5,0,x|Beta,0,0,4,y|Gamma,3,0,0,x", "", ["x", "y", "x"]),
        (",Alfa,Beta,Group|Alfa,0,5,1|Beta,0,0,1|Group,3,0,0", "", ["", "", ""]),
    ],
)
def test_what_is_read_as_a_group(loaded, links, nodes, groups):
    dataset = loaded(links, nodes)
    assert dataset.network().nodes["group"].tolist() == groups
    assert any(finding.kind == "groups" for finding in dataset.findings) == any(groups)


def test_the_user_may_name_the_column_or_leave_it_out(loaded):
    nodes = "Bank,Capital,Group,Owner|Alfa,9,x,state|Beta,9,y,state|Gamma,9,x,private"
    assert loaded(LINKS, nodes, column=("group=Owner",)).nodes["group"].iloc[0] == "state"
    without = loaded(LINKS, nodes, column=("group=none",))
    assert without.content_hash == loaded(LINKS, "Bank,Capital|Alfa,9|Beta,9|Gamma,9").content_hash

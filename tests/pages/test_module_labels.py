from pages.modules.maps import _label


def test_a_module_is_labelled_by_the_names_of_its_leading_members():
    names = {"DE": "Germany", "FR": "France", "10025": "Alpha"}
    assert _label(names, ["DE", "FR"], 0, most=2) == "Germany,\nFrance"
    assert _label(names, ["10025", "DE", "FR"], 12, most=2) == "Alpha,\nGermany +1\n12%"

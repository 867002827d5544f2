from pages.modules.maps import _label


def test_a_module_is_labelled_by_its_ids_only_if_they_are_both_few_and_short():
    names = {"DE": "Germany", "FR": "France", "10025": "Alpha", "20031": "Beta"}
    assert _label(names, ["DE", "FR"], 0) == "DE FR"
    assert _label(names, ["10025", "20031"], 0) == "Alpha +1"

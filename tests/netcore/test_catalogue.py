from netcore.io.folder import ABOUT
from netcore.store import catalogue


def test_one_folder_is_found_as_in_the_list_of_all(home):
    store = catalogue.store_folder()
    for name in ("mine", "chile-2010", ".previous/mine", ".previous/replaced", ".hidden"):
        (store / name).mkdir(parents=True)
        (store / name / ABOUT).touch()
    (store / "replaced").mkdir()
    listed = catalogue.folders()
    assert {name: catalogue.folder_named(name) for name in listed} == listed
    assert listed["replaced"].parent.name == ".previous"
    for name in ("", "MINE", ".hidden", "mine/", "../datasets/mine", ".previous/mine", "a\0"):
        assert catalogue.folder_named(name) is None

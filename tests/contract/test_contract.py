import io
import pkgutil
import shlex
from importlib import import_module

import openpyxl
import pandas as pd
import pytest

import netcore.analyses
import tests.contract
from benchmarks.processes import walk
from components.notices import without_flags
from netcore.analyses.inputs import LOSSES
from netcore.analyses.question import Analysis, Question
from netcore.errors import KnockonError
from netcore.io.folder import dataset_files
from netcore.io.sheets import csv_text
from netcore.store import losses, writing
from pages import all_pages
from tests.contract.data import ADVERSE, DATASETS, EVERY_INPUT, HER_VALUES, IDS
from tests.replies import words
from tests.tiers import slow


def modules_in(package):
    found = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    return [import_module(module.name) for module in found if "test_" not in module.name]


ANALYSES = {
    value
    for module in modules_in(netcore.analyses)
    for value in vars(module).values()
    if isinstance(value, Analysis)
}
LISTS = modules_in(tests.contract)
COMMANDS = [command for module in LISTS for command in getattr(module, "COMMANDS", ())]
QUICK = {key: value for module in LISTS for key, value in getattr(module, "QUICK", {}).items()}
STORES = [module.store for module in LISTS if hasattr(module, "store")]
TABS = [
    (page, key, tab.analysis)
    for page in all_pages()
    for key, tab in page.tabs.items()
    if tab.analysis
]


def data_for(analysis):
    """Other kinds of data are named in `QUICK`, or in a command's own words."""
    if analysis.of != "exposures":
        return ["full"]
    return [*DATASETS, "every-input"] if LOSSES in analysis.parameters else list(DATASETS)


def case(data):
    """The pages' cases try the degenerate datasets, and a command refuses as its answer does."""
    return slow if data == "one-bank" else pytest.param


def her_values(analysis, data):
    if data != "every-input":
        return {}
    return {p.name: HER_VALUES[p.name] for p in analysis.parameters if p.name in HER_VALUES}


def lines_of(answer):
    return list(filter(None, [answer.inputs, *answer.caveats]))


def store_all():
    for name, dataset in DATASETS.items():
        writing.save(name, dataset_files(dataset))
    writing.save("every-input", dataset_files(EVERY_INPUT))
    losses.save("every-input", ADVERSE)
    for store in STORES:
        store()


@pytest.fixture(autouse=True)
def stored(fill_home, monkeypatch):
    fill_home("contract", store_all)
    # Jobs have tests of their own. Here they would only add a process to each case.
    monkeypatch.setattr("components.view.result_of", lambda work, *given: work(*given))


def asked(analysis, values):
    """The answer, or the words of the refusal."""
    try:
        return Question(values).answer(analysis)
    except KnockonError as error:
        return str(error)


def assert_same_rows(text, answer, name):
    """The file holds the table's every figure, and then what they rest on."""
    expected = pd.read_csv(io.StringIO(csv_text(answer.tables[name].in_full())))
    rows = pd.read_csv(io.StringIO(text.removeprefix("\ufeff")))
    pd.testing.assert_frame_equal(rows.iloc[:, : expected.shape[1]], expected, rtol=1e-7)
    if provenance := answer.provenance_of(name):
        assert set(rows.iloc[:, -1]) <= {provenance.basis}
    return rows


def assert_same_grid(props, answer, name):
    table = answer.tables[name]
    headings = table.headings(answer.provenance_of(name))
    assert [column["headerName"] for column in props["columnDefs"]] == list(headings.values())
    rows = table.rows.head(1000)
    for position, column in enumerate(table.columns):
        expected = rows[column] if column in rows else rows.index.get_level_values(column)
        if expected.dtype.kind in "iuf":
            shown = pd.Series([row[f"c{position}"] for row in props["rowData"]], dtype=float)
            finite = pd.Series(expected.to_numpy(float, na_value=float("nan")))
            pd.testing.assert_series_equal(shown, finite.where(finite.abs() < float("inf")))


def assert_banks_are_links(props, held):
    """A bank that only a pinned scenario's dataset holds has no page in this one."""
    for column in props["columnDefs"]:
        for row in props["rowData"]:
            if (cell := row[column["field"]]) in held:
                assert row[f"{column['field']}_banks"] == [[cell, cell]]
                assert column["cellRenderer"] == "BankNames"
            elif cell in IDS:
                assert f"{column['field']}_banks" not in row


@pytest.mark.parametrize(
    ("page", "tab", "analysis", "data"),
    [
        pytest.param(page, tab, analysis, data, id=f"{page.name.lower()}-{tab}-{data}")
        for page, tab, analysis in TABS
        for data in data_for(analysis)
    ],
)
def test_a_page_and_its_downloads_show_the_answer(client, page, tab, analysis, data):
    values = {"data": data, **her_values(analysis, data), **QUICK.get(analysis, {})}
    answer = asked(analysis, values)
    reply = client.settled(page.path, tab=tab, **values)
    text = words(reply)

    def download(name, suffix):
        query = values | {"tab": tab, "_page": page.path, "_table": name, "_format": suffix}
        return client.http.get("/download/table", query_string=query)

    assert "Something went wrong" not in text
    grids = [node["props"] for node in walk(reply["tree"]) if node["type"] == "AgGrid"]
    if isinstance(answer, str):
        assert without_flags(answer) in text and not grids
        refused = download("any", "csv")
        assert (refused.status_code, refused.text) == (400, answer)
        return
    assert answer.sentence and " nan" not in answer.sentence
    for line in (answer.sentence, *lines_of(answer)):
        assert without_flags(line) in text
    for assumption in answer.provenance.assumptions if answer.provenance else ():
        assert assumption in text
    cells = [node["props"].get("children") for node in walk(reply["tree"]) if node["type"] == "Td"]
    assert not [cell for cell in cells if cell in IDS]
    for props in grids:
        name = props["id"]["grid"]
        assert_same_grid(props, answer, name)
        assert_banks_are_links(props, DATASETS[data].labels if data in DATASETS else IDS)
        rows = assert_same_rows(download(name, "csv").text, answer, name)
        book = openpyxl.load_workbook(io.BytesIO(download(name, "xlsx").data), read_only=True)
        about = [row[1] for row in book["About"].iter_rows(values_only=True)]
        for caveat in lines_of(answer):
            assert caveat in about and (rows.empty or caveat in rows["caveats"].iloc[0])


@pytest.mark.parametrize(
    ("command", "data"),
    [
        case(data)(command, data, id=command.words.replace("DATA", data))
        for command in COMMANDS
        for data in data_for(command.analysis)
    ],
)
def test_a_command_prints_the_answer(knockon, command, data):
    hers = her_values(command.analysis, data)
    flags = [f"--{name.replace('_', '-')} {value}" for name, value in hers.items()]
    answer = asked(command.analysis, {"data": data, **hers, **command.values})
    printed = knockon(*shlex.split(command.words.replace("DATA", " ".join([data, *flags]))))
    if isinstance(answer, str):
        assert (printed.exit_code, printed.stdout) == (2, "") and answer in printed.stderr
        return
    assert printed.exit_code == 0, printed.stderr
    assert_same_rows(printed.stdout, answer, command.table)
    for line in (answer.sentence, *lines_of(answer)):
        assert line in printed.stderr


@pytest.mark.parametrize("analysis", sorted(ANALYSES, key=lambda a: a.name), ids=lambda a: a.name)
def test_an_analysis_declares_all_that_it_reads_and_labels_only_what_it_has(analysis):
    declared = {p.name for p in analysis.parameters}
    declared |= {"data", "version", "period", "layer", "assume_capital"}

    class Watched(Question):
        def __getitem__(self, parameter):
            assert parameter.name in declared
            return super().__getitem__(parameter)

    for data in data_for(analysis):
        values = {"data": data, **her_values(analysis, data), **QUICK.get(analysis, {})}
        try:
            answer = Watched(values).answer(analysis)
        except KnockonError:
            assert data not in ("full", "every-input")
            continue
        assert ("“adverse”" in answer.inputs) == ("losses" in values)
        for table in answer.tables.values():
            assert set(table.columns) <= {*table.rows.columns, *table.rows.index.names}


def test_no_two_analyses_share_a_name():
    assert len({analysis.name for analysis in ANALYSES}) == len(ANALYSES)

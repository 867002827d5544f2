import zipfile

import pytest

import netcore
from benchmarks.processes import free_port
from netcore import Reading
from netcore.io.bis import fetch
from netcore.store import catalogue
from tests.bis import CBS, LBS, as_file, stand_in


def claims(dataset):
    return {(r.lender, r.borrower): r.amount for r in dataset.network().links().itertuples()}


@pytest.fixture
def read(tmp_path):
    def opened(series, shape="service", **choices):
        (tmp_path / "bis.csv").write_text(as_file(series, shape), encoding="utf-8")
        return netcore.load(tmp_path / "bis.csv", reading=Reading(**choices))

    return opened


@pytest.mark.parametrize("shape", ["service", "flat", "portal", "wide"])
def test_one_series_is_chosen_from_every_shape(read, shape):
    dataset = read(CBS, shape)
    assert claims(dataset) == {("DE", "IT"): 1234, ("DE", "NA"): 5, ("IT", "DE"): 400}
    assert dataset.periods == ("2023Q4",)
    assert dataset.network().nodes.loc["DE", "capital"] == 800
    assert dataset.network().labels["NA"] == "Namibia"
    assert claims(read(LBS, shape)) == {("DE", "IT"): 100}


def test_the_choices(read):
    assert claims(read(CBS, basis="guarantor")) == {("DE", "IT"): 1100}
    assert claims(read(CBS, sector="banks")) == {("DE", "IT"): 300}
    assert claims(read(CBS, countries="Germany,NA")) == {("DE", "NA"): 5}
    banks = read(LBS, sector="banks")
    assert claims(banks) == {("DE", "IT"): 70}
    assert banks.exposures["estimated"].all()
    assert claims(read(LBS, fill_non_reporters=True)) == {("DE", "IT"): 100, ("KY", "DE"): 55}


def test_a_zipped_bulk_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "bulk.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("WS_LBS_D_PUB_csv_flat.csv", as_file(LBS, "flat"))
    assert claims(netcore.load(tmp_path / "bulk.zip")) == {("DE", "IT"): 100}


@pytest.fixture
def fetched(knockon, monkeypatch):
    monkeypatch.setattr(fetch, "PAUSES", (0, 0, 0))

    def run(address):
        monkeypatch.setenv("KNOCKON_BIS_URL", address)
        return knockon("fetch", "bis-cbs", "--start", 2023, "--end", 2023)

    return run


def test_a_fetch_outlasts_passing_faults(fetched):
    with stand_in(429, 500, "cut", 200) as (address, asked):
        result = fetched(address)
    assert "Germany is owed USD 1,234 m by Italy" in result.stdout
    assert "WS_CBS_PUB/1.0/Q.S..4R.F.C.A.A.TO1.A.?startPeriod=2023&endPeriod=2023" in asked[0]
    assert claims(netcore.load("bis-cbs"))["DE", "IT"] == 1234


@pytest.mark.parametrize(
    ("reply", "words"),
    [(404, "no data"), (429, "limiting"), (500, "fault"), ("cut", "cut off"), (403, "refused")],
)
def test_a_failed_fetch_says_why_and_stores_nothing(fetched, reply, words):
    with stand_in(reply) as (address, _):
        result = fetched(address)
    assert result.exit_code == 2
    assert words in result.stderr
    assert "bis-cbs" not in catalogue.folders()


def test_offline(fetched):
    assert "offline" in fetched(f"http://127.0.0.1:{free_port()}").stderr


def test_the_real_bulk_rows(outside):
    dataset = netcore.load(outside / "bis/lbs_bulk_rows.csv")
    network = dataset.network("2007Q4")
    assert network.claims[network.position("GB"), network.position("US")] == 1_089_827
    assert "NA" in set(dataset.exposures["borrower"])
    assert [f.count for f in dataset.findings if "negative" in f.message] == [79]
    pair = netcore.load(outside / "bis/cbs_bulk_rows.csv").exposures
    assert not pair.duplicated("period").any()
    cells = set(
        (outside / "bis/cbs_bulk_rows.csv")
        .read_text()
        .replace('"', "")
        .replace("\n", ",")
        .split(",")
    )
    assert set(pair["amount"]) <= {float(cell) for cell in cells if cell.replace(".", "").isdigit()}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("portal_export_aggregates.csv", "no country pairs"),
        ("bulk_zip_property_prices.zip", "not of the locational or consolidated"),
    ],
)
def test_real_files_that_hold_no_network(outside, knockon, name, words):
    result = knockon("import", outside / "bis" / name, "--name", "x")
    assert result.exit_code == 2
    assert words in result.stderr


def test_the_real_banks(outside):
    dataset = netcore.load(
        outside / "banks/edges_2022Q4.csv", nodes=outside / "banks/nodes_2022Q4.csv"
    )
    network = dataset.network()
    assert (len(network), network.claims.nnz, (network.capital <= 0).sum()) == (
        4548,
        12_461 - 161,
        18,
    )
    assert [f.count for f in dataset.findings if "negative amount" in f.message] == [161]


def test_a_garbled_country_code_is_not_dropped_in_silence(tmp_path):
    (tmp_path / "x.csv").write_text(as_file(CBS).replace(",DE,", ",DE.,", 1))
    with pytest.raises(netcore.KnockonError, match="row 2, column 'L_REP_CTY'"):
        netcore.load(tmp_path / "x.csv")


def test_a_silent_service_times_out(fetched, monkeypatch):
    monkeypatch.setattr(fetch, "_TIMEOUT", (5, 0.05))
    with stand_in("silent") as (address, _):
        assert "did not answer in time" in fetched(address).stderr

"""From BIS files to exposures: one series for each pair, chosen and never summed."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore.dataset import About
from netcore.errors import InputError, Way, listed
from netcore.io.bis.codes import BALANCE_SHEET, BASES, CONSOLIDATED, INSTRUMENTS, LOCATIONAL
from netcore.io.bis.observations import Observations, read_observations
from netcore.io.bis.quality import report_flags, report_years
from netcore.io.bis.stream import Source, header_of
from netcore.io.exposures.ids import Tables
from netcore.io.reading import BASIS, INSTRUMENT, SECTOR, Reading
from netcore.io.report import Report
from netcore.progress import Progress
from netcore.words import count


def is_bis(source: Source) -> bool:
    return header_of(source) is not None


def read_bis(
    sources: Sequence[Source], reading: Reading, report: Report, progress: Progress
) -> tuple[Tables, About]:
    """The exposures and nodes, and the dataset's title, description, unit and source."""
    found = read_observations(sources, reading, report, progress)
    asked = reading
    reading, claims = _first_available(found, reading)
    links = claims.reset_index().rename(columns={"reporter": "lender", "counterparty": "borrower"})
    if derived := int(links["estimated"].sum()):
        report.add(
            "estimated",
            f"Claims on banks are not published for {count(derived, 'observation')}.",
            "Derived as claims on all sectors less those on non-banks.",
            derived,
        )
    reporters = set(links["lender"][links["amount"].notna()].unique())
    if reading.fill_non_reporters:
        links = _with_non_reporters(found, reading, links, report)
    if reading.countries.strip().lower() == "reporters":
        links = links[links["lender"].isin(reporters) & links["borrower"].isin(reporters)]
    used = links[["amount", "flags"]]
    links = links.dropna(subset="amount").drop(columns="flags").reset_index(drop=True)
    nodes, own = _balance_sheets(found, links)
    report_flags(pd.concat([used, own]), report)
    report_years(sources, links["period"], report)
    _report_lacking(found, asked, report)
    about = _described(found, reading)
    report.add(
        "series",
        "A BIS file can hold many series for one pair of countries.",
        f"Used one, and added none up: {about['description']}",
    )
    links = (
        links.rename(columns={"lender": "borrower", "borrower": "lender"})
        if reading.swap
        else links
    )
    return {"exposures": links, "nodes": nodes}, about


def _report_lacking(found: Observations, reading: Reading, report: Report) -> None:
    if not found.lacking:
        return
    assumed = listed(f"{dimension} = {code}" for dimension, code in found.lacking.items())
    # The amounts are the file's own either way; only an unknown basis would mislabel them.
    unsure = "CBS_BASIS" in found.lacking and reading.basis == "auto"
    (report.doubt if unsure else report.add)(
        "columns",
        f"The extract lacks the BIS columns {listed(found.lacking)}.",
        f"Those that remain tell its rows apart. Assumed to be stocks of claims, with {assumed}.",
        len(found.lacking),
        ways=[Way(BASIS.options[basis], "basis", basis) for basis in BASES if unsure],
    )


def _first_available(found: Observations, reading: Reading) -> tuple[Reading, pd.DataFrame]:
    """What the user chose; where they left it open, the broadest series that the files hold."""

    def options(chosen: str, everything: Sequence[str]) -> Sequence[str]:
        return everything if chosen == "auto" else [chosen]

    consolidated = found.statistics is CONSOLIDATED
    if not consolidated and reading.basis != "auto":
        raise InputError(
            "The locational statistics have no choice of basis: that is for the consolidated ones."
        )
    for sector in options(reading.sector, ["all", "banks", "non-banks"]):
        for basis in options(reading.basis, list(BASES) if consolidated else ["auto"]):
            for instrument in options(reading.instrument, list(INSTRUMENTS)):
                settled = replace(reading, sector=sector, basis=basis, instrument=instrument)
                claims = _positions(found, settled, "C")
                if claims["amount"].count():
                    return settled, claims
    raise _nothing_found(found)


def _positions(found: Observations, reading: Reading, position: str) -> pd.DataFrame:
    """Amount, and whether it is derived, by period, reporter and counterparty."""
    basis = BASES.get(reading.basis, "")
    instrument = INSTRUMENTS[reading.instrument]

    def series(sector: str, position: str = position) -> pd.DataFrame:
        if not basis:
            return found.table(("", instrument, position, sector, ""))
        # The two bank types repeat each other abroad, so one only fills the other's gaps.
        return _filled(
            *(found.table((basis, instrument, position, sector, t)) for t in ("4R", "4B"))
        )

    if reading.sector != "banks":
        return series("A" if reading.sector == "all" else "N").assign(estimated=False)
    published = series("B", "I" if basis == "F" else position)
    whole, others = series("A").align(series("N"), join="inner", axis=0)
    amount = (whole["amount"] - others["amount"]).round(9)
    derived = whole.assign(
        amount=amount, flags=whole["flags"] | others["flags"], estimated=amount.notna()
    )
    return _filled(published.assign(estimated=False), derived)


def _filled(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """The first's observations, and the second's wherever the first has no figure."""
    if second.empty:
        return first
    second = second[~second.index.isin(first.index[first["amount"].notna()])]
    return pd.concat([first[~first.index.isin(second.index)], second])


def _with_non_reporters(
    found: Observations, reading: Reading, links: pd.DataFrame, report: Report
) -> pd.DataFrame:
    """A reporter's liabilities to a country that does not report stand in for that country's
    claims.
    """
    if found.statistics is CONSOLIDATED:
        raise InputError(
            "Non-reporters can be filled in only from the locational statistics, which have "
            "liabilities."
        )
    owed = (
        _positions(found, reading, "L")
        .reset_index()
        .rename(columns={"reporter": "borrower", "counterparty": "lender"})
    )
    keys = ["period", "lender"]
    reported = pd.MultiIndex.from_frame(links.loc[links["amount"].notna(), keys])
    owed = owed[~pd.MultiIndex.from_frame(owed[keys]).isin(reported)].dropna(subset="amount")
    action = (
        f"Estimated {count(len(owed), 'claim')} from the reporters' liabilities to them."
        if len(owed)
        else "Nothing was filled in: the files hold no liabilities to them."
    )
    report.add(
        "estimated", "Countries that do not report have no claims of their own.", action, len(owed)
    )
    return pd.concat([links, owed.assign(estimated=True)], ignore_index=True)


def _balance_sheets(found: Observations, links: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The nodes, and the observations behind them."""
    ids = [*links["lender"].unique(), *links["borrower"].unique()]
    periods = links["period"].unique()
    tables = {}
    for code, name in BALANCE_SHEET.items():
        table = found.table(("F", "A", code, "A", "4B"))
        present = table.index.isin(ids, level="reporter")
        tables[name] = table[present & table.index.isin(periods, level="period")]
    columns = {name: table["amount"].dropna() for name, table in tables.items()}
    nodes = pd.concat(columns, axis=1).reset_index().rename(columns={"reporter": "id"})
    return nodes, pd.concat(tables.values(), ignore_index=True)


def _described(found: Observations, reading: Reading) -> About:
    title = found.statistics.title
    sector = SECTOR.options[reading.sector].lower()
    detail = INSTRUMENT.options[reading.instrument].lower()
    if reading.basis != "auto":
        detail = f"{BASIS.options[reading.basis].lower()} basis"
    claims = "Cross-border claims"
    if found.statistics is CONSOLIDATED:
        # Both include the local claims of banks' offices abroad, which cross no border.
        international = reading.sector == "banks" and reading.basis == "immediate"
        claims = f"Consolidated {'international' if international else 'foreign'} claims"
    elif set(LOCATIONAL.fixed) - set(CONSOLIDATED.fixed) <= set(found.lacking):
        title, claims = "international", "Claims"  # nothing left says which statistics these are
    return {
        "title": f"BIS {title}, {detail}",
        "description": f"{claims} on {sector}, {detail}, amounts outstanding in all currencies.",
        "unit": "US$ millions",
        "source": f"Bank for International Settlements, {title} banking statistics",
    }


def _nothing_found(found: Observations) -> InputError:
    if not found.counts["rows"]:
        return InputError("This BIS file has headings, but no rows. Export it again.")
    if not found.counts["pairs"]:
        return InputError(
            "This BIS file holds no country pairs, only aggregates such as all reporting "
            "countries (5A) or all counterparties (5J). Export it again with single countries on "
            "both sides."
        )
    others = [
        f"{dimension} = {listed(sorted(codes), 4)}" for dimension, codes in found.rejected.items()
    ]
    held = [
        f"basis {b or '–'}, instrument {i}, position {p}, sector {s}"
        for (b, i, p, s, _), parts in found.parts.items()
        if any(part["amount"].count() for part in parts)
    ]
    return InputError(
        "This BIS file holds no stocks of claims for the chosen basis, sector and instruments. "
        f"It has {'; '.join([*dict.fromkeys(held), *others][:6]) or 'only empty observations'}."
    )

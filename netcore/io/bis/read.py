"""From BIS files to exposures: one series for each pair, chosen and never summed."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from netcore.dataset import About
from netcore.errors import InputError, listed
from netcore.io.bis.codes import BALANCE_SHEET, BASES, CONSOLIDATED, INSTRUMENTS
from netcore.io.bis.observations import Observations, read_observations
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
    reading, claims = _first_available(found, reading)
    links = claims.reset_index().rename(columns={"reporter": "lender", "counterparty": "borrower"})
    if derived := int(links["estimated"].sum()):
        report.add(
            "estimated",
            f"Claims on banks are not published for {count(derived, 'observation')}.",
            "Derived as claims on all sectors less those on non-banks.",
            derived,
        )
    reporters = set(links["lender"].unique())
    if reading.fill_non_reporters:
        links = _with_non_reporters(found, reading, links, report)
    if reading.countries.strip().lower() == "reporters":
        links = links[links["lender"].isin(reporters) & links["borrower"].isin(reporters)]
    for kind, what, action in (
        ("missing", "missing or suppressed", "Left out: unknown, not zero."),
        ("breaks", "at a break in the series", "Kept as published."),
    ):
        if found.counts[kind]:
            report.add(
                "coverage",
                f"{count(found.counts[kind], 'observation')} {what}.",
                action,
                found.counts[kind],
            )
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
    return {"exposures": links, "nodes": _balance_sheets(found, links)}, about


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
                if len(claims := _positions(found, settled, "C")):
                    return settled, claims
    raise _nothing_found(found)


def _positions(found: Observations, reading: Reading, position: str) -> pd.DataFrame:
    """Amount, and whether it is derived, by period, reporter and counterparty."""
    basis = BASES.get(reading.basis, "")
    instrument = INSTRUMENTS[reading.instrument]

    def series(sector: str, position: str = position) -> pd.Series:
        if not basis:
            return found.series(("", instrument, position, sector, ""))
        # The two bank types repeat each other across borders, so one only fills the other's gaps.
        abroad, domestic = (
            found.series((basis, instrument, position, sector, t)) for t in ("4R", "4B")
        )
        return pd.concat([abroad, domestic[~domestic.index.isin(abroad.index)]])

    if reading.sector != "banks":
        return series("A" if reading.sector == "all" else "N").to_frame().assign(estimated=False)
    published = series("B", "I" if basis == "F" else position)
    derived = (series("A") - series("N")).dropna().round(9)
    derived = derived[~derived.index.isin(published.index)]
    return pd.concat(
        [published.to_frame().assign(estimated=False), derived.to_frame().assign(estimated=True)]
    )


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
    owed = owed[~pd.MultiIndex.from_frame(owed[keys]).isin(pd.MultiIndex.from_frame(links[keys]))]
    action = (
        f"Estimated {count(len(owed), 'claim')} from the reporters' liabilities to them."
        if len(owed)
        else "Nothing was filled in: the files hold no liabilities to them."
    )
    report.add(
        "estimated", "Countries that do not report have no claims of their own.", action, len(owed)
    )
    return pd.concat([links, owed.assign(estimated=True)], ignore_index=True)


def _balance_sheets(found: Observations, links: pd.DataFrame) -> pd.DataFrame:
    columns = {
        name: found.series(("F", "A", code, "A", "4B")) for code, name in BALANCE_SHEET.items()
    }
    nodes = pd.concat(columns, axis=1).reset_index().rename(columns={"reporter": "id"})
    present = nodes["id"].isin([*links["lender"].unique(), *links["borrower"].unique()])
    return nodes[present & nodes["period"].isin(links["period"].unique())]


def _described(found: Observations, reading: Reading) -> About:
    title = found.statistics.title
    sector = SECTOR.options[reading.sector].lower()
    detail = INSTRUMENT.options[reading.instrument].lower()
    if reading.basis != "auto":
        detail = f"{BASIS.options[reading.basis].lower()} basis"
    return {
        "title": f"BIS {title}, {detail}",
        "description": f"Cross-border claims on {sector}, {detail}, amounts outstanding in all "
        "currencies.",
        "unit": "US$ millions",
        "source": f"Bank for International Settlements, {title} banking statistics",
    }


def _nothing_found(found: Observations) -> InputError:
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
        for b, i, p, s, _ in found.parts
    ]
    return InputError(
        "This BIS file holds no stocks of claims for the chosen basis, sector and instruments. "
        f"It has {'; '.join([*dict.fromkeys(held), *others][:6]) or 'only empty observations'}."
    )

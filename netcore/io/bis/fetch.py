"""Downloads from the BIS's data service. Nothing here runs unless the user asks to fetch."""

import os
import time
from collections.abc import Iterator
from datetime import date
from pathlib import Path

import requests

from netcore import disk
from netcore.errors import InputError, KnockonError
from netcore.io.bis.codes import ASKED, BASES, CONSOLIDATED, INSTRUMENTS, LOCATIONAL, Statistics
from netcore.io.bis.connection import office_session, proxy_for
from netcore.io.bis.observations import chosen_countries
from netcore.io.reading import Reading
from netcore.parameters import Choice, Number
from netcore.progress import Progress, silent
from netcore.version import __version__

SERVICE = "https://stats.bis.org/api/v2"
STATISTICS = Choice(
    "statistics",
    "Statistics",
    "bis-cbs",
    options={"bis-cbs": "Consolidated", "bis-lbs": "Locational"},
)
START = Number(
    "start",
    "First year",
    None,
    "By default, five years ago.",
    low=1977,
    high=2100,
    step=1,
    whole=True,
)
END = Number(
    "end", "Last year", None, "By default, this year.", low=1977, high=2100, step=1, whole=True
)
PAUSES = (1.0, 2.0, 4.0)
"""Seconds to wait before each new try."""
_TIMEOUT = (10, 120)
_WINDOW_YEARS = 3
_LONGEST_PAUSE = 60
_MOST_BYTES = 10**9
_BY_HAND = "download the file from data.bis.org and import it."


class _Passing(Exception):
    """A failure that another try may cure."""

    def __init__(self, reason: str, pause: float = 0) -> None:
        super().__init__(reason)
        self.pause = pause


def fetch(
    name: str,
    start: int | None,
    end: int | None,
    reading: Reading,
    folder: Path,
    progress: Progress = silent,
) -> list[Path]:
    """Saves the service's replies in the folder. It asks for a few years at a time, since
    replies for a whole history have come back incomplete."""
    statistics = CONSOLIDATED if name == "bis-cbs" else LOCATIONAL
    end = end or date.today().year
    start = start or end - 5
    if start > end:
        raise InputError(f"The first year, {start}, is after the last, {end}.")
    base = os.environ.get("KNOCKON_BIS_URL", SERVICE).rstrip("/")
    base = base if "/data/dataflow" in base else f"{base}/data/dataflow/BIS"
    years = [
        (year, min(year + _WINDOW_YEARS - 1, end)) for year in range(start, end + 1, _WINDOW_YEARS)
    ]
    wanted = [(key, window) for key in series_keys(statistics, reading) for window in years]
    saved = []
    with office_session() as session:
        session.headers["User-Agent"] = f"knockon/{__version__}"
        for number, (key, (first, last)) in enumerate(wanted):
            progress(number / len(wanted), f"Fetching {first} to {last} from the BIS")
            query = f"startPeriod={first}&endPeriod={last}&format=csv"
            address = f"{base}/{statistics.flow}/1.0/{key}?{query}"
            target = folder / f"{name}-part-{number + 1:02}.csv"
            if _with_retries(session, address, target):
                saved.append(target)
    if not saved:
        raise KnockonError(
            f"The BIS has no data for this choice from {start} to {end} (it answered 404)."
        )
    (folder / ASKED).write_text(f"{start} {end}", encoding="utf-8")
    return saved


def series_keys(statistics: Statistics, reading: Reading) -> Iterator[str]:
    countries = "+".join(sorted(chosen_countries(reading)))
    codes = {d: allowed[0] for d, allowed in statistics.fixed.items()}
    codes |= {"FREQ": "Q", "L_REP_CTY": countries, "L_CP_COUNTRY": countries}

    def key(**changes: str) -> str:
        return ".".join((codes | changes)[dimension] for dimension in statistics.dimensions)

    if statistics is LOCATIONAL:
        sector = {"banks": "A+B+N", "non-banks": "N"}.get(reading.sector, "A")
        position = "C+L" if reading.fill_non_reporters else "C"
        yield key(
            L_POSITION=position,
            L_INSTR=INSTRUMENTS.get(reading.instrument, "A"),
            L_CP_SECTOR=sector,
        )
        return
    if reading.sector == "non-banks" or reading.fill_non_reporters or reading.instrument == "loans":
        raise InputError(
            "Non-banks, loans alone and the filling in of non-reporters need the locational "
            "statistics."
        )
    basis = BASES.get(reading.basis, "F")
    banks = reading.sector == "banks"
    yield key(
        CBS_BASIS=basis,
        L_POSITION="I" if banks and basis == "F" else "C",
        L_CP_SECTOR="B" if banks else "A",
    )
    yield key(CBS_BANK_TYPE="4B", L_POSITION="K+F", L_CP_COUNTRY="5J")


def _with_retries(session: requests.Session, address: str, target: Path) -> bool:
    for pause in (*PAUSES, None):
        try:
            return _download(session, address, target)
        except _Passing as failure:
            if pause is None:
                raise KnockonError(
                    f"{failure} Nothing was stored. Try again later, or {_BY_HAND}"
                ) from failure
            time.sleep(min(max(pause, failure.pause), _LONGEST_PAUSE))
    return False


def _download(session: requests.Session, address: str, target: Path) -> bool:
    """False if the BIS has nothing for these years."""
    try:
        with session.get(address, stream=True, timeout=_TIMEOUT) as reply:
            if reply.status_code in (204, 404):
                return False
            _check_status(reply)
            _save(reply, target)
    except requests.RequestException as error:
        raise _explained(error, proxy_for(address)) from error
    return True


def _explained(error: requests.RequestException, proxy: str) -> Exception:
    """The error's own text is never shown, since it may hold the proxy's password."""
    kinds = requests.exceptions
    if "certificate" in str(error).lower() and not isinstance(error, requests.Timeout):
        return KnockonError(
            "This machine does not trust the certificate that came for the BIS, as happens "
            "behind an office proxy. Ask for the proxy's certificate, and add it to the system's "
            f"store or set REQUESTS_CA_BUNDLE to its file. Or {_BY_HAND}"
        )
    if isinstance(error, kinds.ProxyError) and "failed: 407" in str(error):
        return _sign_in_wanted(proxy)
    if proxy and isinstance(error, kinds.InvalidURL | kinds.InvalidSchema):
        return KnockonError(
            "The proxy's address cannot be used. Give HTTPS_PROXY as http://HOST:PORT."
        )
    if isinstance(error, kinds.ProxyError):
        refused = "Tunnel connection failed" in str(error)
        fault = "would not connect to the BIS" if refused else "cannot be reached"
        return _Passing(f"The proxy at {proxy} {fault}.")
    if isinstance(error, kinds.ChunkedEncodingError | kinds.ContentDecodingError):
        return _Passing("The BIS's reply was cut off.")
    if isinstance(error, kinds.SSLError):
        return _Passing("The secure connection to the BIS failed. A proxy may be in the way.")
    # An office's firewall drops a direct connection, and so it times out.
    if isinstance(error, requests.Timeout) and not isinstance(error, requests.ConnectTimeout):
        return _Passing("The BIS did not answer in time.")
    if proxy:
        return _Passing(f"The BIS cannot be reached through the proxy at {proxy}.")
    return _Passing(
        "The BIS cannot be reached: this machine may be offline, or need a proxy (set HTTPS_PROXY)."
    )


def _sign_in_wanted(proxy: str) -> KnockonError:
    """It is not tried again, since wrong passwords may lock the user's account."""
    return KnockonError(
        f"The proxy{f' at {proxy}' if proxy else ''} wants a sign-in (407). Set HTTPS_PROXY to "
        f"http://NAME:PASSWORD@HOST:PORT, or {_BY_HAND}"
    )


def _check_status(reply: requests.Response) -> None:
    if reply.status_code == 407:
        raise _sign_in_wanted(proxy_for(reply.url))
    if reply.status_code == 429:
        asked = reply.headers.get("Retry-After", "")
        raise _Passing("The BIS is limiting requests (429).", int(asked) if asked.isdigit() else 0)
    if reply.status_code >= 500:
        raise _Passing(f"The BIS's service has a fault ({reply.status_code}).")
    if reply.status_code != 200:
        raise KnockonError(f"The BIS refused the request ({reply.status_code}).")


def _save(reply: requests.Response, target: Path) -> None:
    partial = target.with_name(f".{target.name}")
    last = b""
    with partial.open("wb") as file:
        for block in reply.iter_content(2**20):
            if not file.tell() and b"OBS_VALUE" not in block:
                raise KnockonError(
                    "The reply is not BIS data. A proxy or a sign-in page may be in the way."
                )
            file.write(block)
            last = block
            if file.tell() > _MOST_BYTES:
                raise KnockonError("The reply is over 1 GB. Choose fewer countries.")
    # With no stated length, only the missing end of its last line shows that a reply is short.
    framed = "Content-Length" in reply.headers or "Transfer-Encoding" in reply.headers
    if not last or not (framed or last.endswith(b"\n")):
        raise _Passing("The BIS's reply was cut off.")
    disk.replace(partial, target)

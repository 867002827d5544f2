"""What the BIS says of the observations that were used, and which years a fetch lacks."""

import re
from collections.abc import Sequence
from datetime import date
from itertools import groupby

import pandas as pd

from netcore.errors import listed
from netcore.io.bis.codes import ASKED, FLAGS
from netcore.io.bis.stream import Source
from netcore.io.cells.files import File
from netcore.io.report import Report
from netcore.words import count


def report_flags(used: pd.DataFrame, report: Report) -> None:
    """`used` has the `amount` and `flags` of every observation in the chosen series."""
    known = used["amount"].notna()
    if missing := int((~known).sum()):
        message = f"{count(missing, 'observation')} missing or suppressed."
        report.add("coverage", message, "Left out: unknown, not zero.", missing)
    flags = used.loc[known, "flags"].to_numpy(dtype=int)
    for bit, (dimension, _, what) in enumerate(FLAGS):
        number = int((flags >> bit & 1).sum())
        message = f"{count(number, 'observation')} {what}."
        if number and dimension == "OBS_CONF":
            report.add("confidential", message, "Kept. Check before you publish results.", number)
        elif number:
            report.add("coverage", message, "Kept as published.", number)


def report_years(sources: Sequence[Source], periods: pd.Series, report: Report) -> None:
    """Compares the years that a fetch asked for with those that came."""
    first = sources[0]
    if not isinstance(first, File) or not re.match(r"bis-.bs-part-", first.name):
        return
    asked = first.path.with_name(ASKED)
    if not asked.is_file():
        return
    start, end = map(int, asked.read_text(encoding="utf-8").split())
    came = {int(period[:4]) for period in periods.unique()}
    lacking = [year for year in range(start, end + 1) if year not in came]
    if not lacking:
        return
    # The BIS publishes some months in arrears, so an empty current year is no surprise.
    say = report.add if lacking[0] >= date.today().year else report.doubt
    say(
        "coverage",
        f"The BIS gave no claims for {_runs(lacking)}.",
        f"The dataset covers only {_runs(sorted(came))}.",
        len(lacking),
    )


def _runs(years: list[int]) -> str:
    runs = [
        [year for _, year in run]
        for _, run in groupby(enumerate(years), lambda pair: pair[1] - pair[0])
    ]
    return listed(f"{run[0]} to {run[-1]}" if len(run) > 1 else run[0] for run in runs)

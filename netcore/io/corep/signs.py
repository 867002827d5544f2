"""Telling filings from other files, by as little of them as will do."""

import re

from netcore.errors import InputError
from netcore.io.corep import archives, workbooks
from netcore.io.corep.archives import FAILURES, ZIPS, Entry
from netcore.io.corep.filing import Unreadable
from netcore.io.corep.identity import named
from netcore.io.corep.templates import template_on
from netcore.io.reading import Reading
from netcore.io.report import Report

_PACKAGE_FILE = re.compile(r"report\.json|filingindicators\.csv|c_\d\d\.\d\d(\.\w)?\.csv")
_MOST_OPENED = 3
_MOST_INNER_BYTES = 20 * 10**6


def holds_filing(entries: list[Entry]) -> bool:
    """Of the zips within a zip, which is not yet checked, only a few are opened."""
    if any(is_of_package(entry) or is_instance(entry) for entry in entries):
        return True
    zips = [entry for entry in entries if entry.suffix in ZIPS]
    if any(named([entry.name]).lei for entry in zips):
        return True
    if zips and zips[0].within:
        zips = zips[:_MOST_OPENED]
    return any(map(_zip_holds_filing, zips)) or any(map(_has_template, entries))


def is_of_package(entry: Entry) -> bool:
    """A file that marks its folder as that of an xBRL-CSV package's reports."""
    if entry.place.parent.name == "reports" and _PACKAGE_FILE.fullmatch(entry.name.lower()):
        return True
    return entry.name.lower() == "report.json" and _mentions_xbrl(entry)


def is_instance(entry: Entry) -> bool:
    if entry.suffix == ".xml":
        return bool(named([entry.name]).lei) or _mentions_xbrl(entry)
    return entry.suffix == ".xbrl"


def may_be_template(entry: Entry) -> bool:
    try:
        return workbooks.may_hold_templates(entry)
    except (*FAILURES, RuntimeError):
        return False


def _zip_holds_filing(entry: Entry) -> bool:
    # One that is too deep or too large to look into is left for the guards to name.
    if len(entry.within) >= archives.MOST_DEPTH:
        return True
    if entry.within and entry.size > _MOST_INNER_BYTES:
        return True
    try:
        with archives.opened(entry) as archive:
            return holds_filing(archives.inside(archive, entry))
    except FAILURES:
        return False


def _mentions_xbrl(entry: Entry) -> bool:
    try:
        return b"xbrl.org/20" in entry.head().replace(b"\0", b"")
    except FAILURES:
        return False


def _has_template(entry: Entry) -> bool:
    if not may_be_template(entry):
        return False
    try:
        return any(map(template_on, workbooks.sheets_of(entry, Reading(), Report())))
    except Unreadable:
        return True
    except (InputError, *FAILURES):
        return False

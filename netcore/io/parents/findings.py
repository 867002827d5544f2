"""What the report says of a consolidation."""

from collections.abc import Mapping, Sequence

from netcore.dataset import Dataset
from netcore.errors import listed
from netcore.groups.consolidation import Folded
from netcore.groups.heads import Parents
from netcore.io.parents.read import KIND
from netcore.io.report import Report
from netcore.words import amount, count

Labels = Mapping[str, str]
_MOST_NAMED = 4


def tell(done: Sequence[Folded], labels: Labels, source: str, unit: str, report: Report) -> None:
    def united(part: str) -> dict[str, str]:
        return {a: b for folded in done for a, b in getattr(folded, part).items()}

    if heads := united("heads"):
        periods = [folded.period for folded in done if folded.heads]
        when = "" if len(periods) == len(done) else f", in {listed(periods, _MOST_NAMED)} only"
        report.add(
            KIND,
            f"By {source}, {count(len(heads), 'subsidiary joins its', 'subsidiaries join their')} "
            f"group{when}: {_pairs(heads, 'joins', labels)}.",
            "Claims on a subsidiary are now claims on its group.",
            len(heads),
        )
        _tell_within(done, unit, report)
    if lenders := {a: b for a, b in united("lenders").items() if a != b}:
        report.add(
            KIND,
            f"Subsidiaries that have claims of their own: {_names(lenders, labels)}.",
            "These are added to the group's. If the head's figures include them already, take "
            "the subsidiaries' claims out of the files.",
            len(lenders),
        )
    if covered := united("covered"):
        report.add(
            KIND,
            f"Subsidiaries that filed, though their group does: {_names(covered, labels)}.",
            "Their own claims are left out, since the group's return includes them.",
            len(covered),
        )
    _tell_of_capital(done, united("unused"), united("summed"), labels, report)
    if apart := united("apart"):
        report.add(
            KIND,
            "Parents that are not banks of the data, or did not file: "
            f"{_pairs(apart, 'belongs to', labels)}.",
            "A group stops at its highest bank in the data, so these stay nodes of their own.",
            len(apart),
        )


def _tell_within(done: Sequence[Folded], unit: str, report: Report) -> None:
    """Claims are stocks, so each period has its own total."""
    for folded in done:
        if not folded.heads:
            continue
        when = f" in {folded.period}" if folded.period else ""
        message = f"The files have no claim within a group{when}."
        action = "Nothing drops out."
        if folded.within_count:
            message = f"Claims within a group total {amount(folded.within, unit)}{when}."
            action = f"{count(folded.within_count, 'claim drops', 'claims drop')} out."
        if folded.protection_within:
            bought = amount(folded.protection_within, unit)
            protection = f"Protection of {bought} bought within a group drops out."
            action = f"{action} {protection}" if folded.within_count else protection
        has_dropped = folded.within_count or folded.protection_within
        if has_dropped or folded is done[-1]:
            is_recent = any(folded is other for other in done[-_MOST_NAMED:])
            (report.add if is_recent else report.trivia)(KIND, message, action, folded.within_count)
            report.about([folded.period])


def _tell_of_capital(
    done: Sequence[Folded], unused: Labels, summed: Labels, labels: Labels, report: Report
) -> None:
    unknown = sorted({head for folded in done for head in folded.unknown})
    solo = sorted({head for folded in done for head in folded.solo} - set(unknown))
    if inside := [member for member, head in unused.items() if head not in {*unknown, *solo}]:
        report.add(
            KIND,
            f"Subsidiaries that have capital of their own: {_names(inside, labels)}.",
            "A group has its head's capital and other figures, taken to be consolidated. The "
            "subsidiaries' are not added, which would count them twice.",
            len(inside),
        )
    if summed:
        groups = sorted(set(summed.values()))
        report.doubt(
            KIND,
            f"No consolidated capital is given for {_names(groups, labels)}.",
            f"Estimated as the sum for {_names(summed, labels)}, as are the other amounts. That "
            "is too much if they hold each other's shares. Give the group a row with its own "
            "figures or, if it is only an owner, such as a state, take it out of the parents.",
            len(groups),
        )
    if solo:
        report.doubt(
            KIND,
            f"The head of a group filed only individual returns: {_names(solo, labels)}.",
            "The group has all its members' claims, against the head's own capital alone, so it "
            "may fail too soon. Give the group's consolidated returns.",
            len(solo),
        )
    if unknown:
        report.doubt(
            KIND,
            f"The files give capital for part of {_names(unknown, labels)}, but not for the whole.",
            "A subsidiary's capital is not its group's, so it is not used. Give the head's "
            "consolidated capital.",
            len(unknown),
        )


def tell_of_strangers(parents: Parents, labels: Labels, source: str, report: Report) -> None:
    """A misspelt subsidiary would stay a bank of its own, unnoticed."""
    links = [*parents.listed.items(), *parents.direct.items(), *parents.ultimate.items()]
    owners = set(parents.listed.values())
    absent = [a for a, b in parents.listed.items() if b and a not in labels and a not in owners]
    if not any(parent and child in labels for child, parent in links):
        has_leis = any(len(node) == 20 and node.isalnum() for node in labels)
        message = f"No name in the data has a parent in {source}."
        if has_leis and not parents.listed:
            report.add(KIND, message, "Nothing is consolidated.")
            return
        theirs = listed(absent, 2) or ("LEIs" if parents.direct else "no subsidiary")
        action = f"Nothing is consolidated. It lists {theirs}, and the data have ids such as "
        report.doubt(KIND, message, f"{action}{listed(list(labels)[:2])}.")
    elif absent:
        report.add(
            KIND,
            f"Listed in {source}, but not in the data: {listed(absent, _MOST_NAMED)}.",
            "Kept for later quarters. If one is there under another spelling, it has not joined "
            "its group.",
            len(absent),
        )


def tell_of_update(
    done: Sequence[Folded], lenders: Labels, old: Dataset, labels: Labels, report: Report
) -> None:
    """A group's claims are stored as sums, so one member's cannot be corrected alone."""
    for folded in done:
        lending = {*folded.lenders.values(), *(folded.lending & set(lenders.values()))}
        missing = {a: b for a, b in lenders.items() if b in lending and a not in folded.lending}
        if missing:
            # In a new quarter a subsidiary may simply have stopped lending.
            is_odd = folded.period in old.periods or missing.keys() & set(missing.values())
            (report.doubt if is_odd else report.add)(
                KIND,
                f"For {folded.period}, the files have claims of only part of "
                f"{_names(sorted(set(missing.values())), labels)}: none of "
                f"{_names(missing, labels)}, which lent before.",
                "A group's claims are stored as one sum, so a part cannot be changed alone. Give "
                "the claims of all its members together.",
                len(missing),
            )
            report.about([folded.period])
    heads = {a: b for folded in done for a, b in folded.heads.items() if a in old.labels}
    if heads:
        report.doubt(
            KIND,
            f"The stored figures have {_names(heads, labels)} apart from the group.",
            "Only these files are consolidated, so figures change for that reason alone. To "
            "consolidate every period, import them all again with the parents (--replace).",
            len(heads),
        )


def _names(ids: Sequence[str] | Labels, labels: Labels) -> str:
    return listed([labels.get(node, node) for node in ids], _MOST_NAMED)


def _pairs(pairs: Labels, verb: str, labels: Labels) -> str:
    said = [f"{labels.get(a, a)} {verb} {labels.get(b, b)}" for a, b in pairs.items()]
    return listed(said, _MOST_NAMED)

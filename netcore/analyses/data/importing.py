"""Were these files read rightly, and may they be stored under this name?"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from netcore.analyses import costs
from netcore.analyses.coverage import population
from netcore.analyses.data.about import size_of
from netcore.analyses.data.updating import SCOPE, stored_as
from netcore.dataset import Dataset, Finding
from netcore.errors import InputError, listed
from netcore.io.choices import Chosen
from netcore.io.exposures.importer import Imported, Understood
from netcore.io.folder import with_choices
from netcore.io.kinds import Stored, files_of, kind_of
from netcore.io.report import of_weight
from netcore.io.updates.plan import Update
from netcore.markets.series import Series
from netcore.parameters import Choice
from netcore.periods import UNDATED
from netcore.store import catalogue, updating, versions, writing
from netcore.words import amount, count

MODE = Choice(
    "mode",
    "Store it as",
    "new",
    options={
        "new": "A new dataset",
        "update": "Add or correct a quarter",
        "extend": "New periods of a stored one",
        "replace": "A replacement for a stored one",
    },
)
INTERRUPTED = (
    "Storing was stopped, or the server lost track of it and it may yet finish. The data are "
    "either stored in full or not at all: see which under “All data”."
)
_AMENDING = {"update": "updated", "extend": "extended"}
_HOLDS = {"exposures": "exposures", "series": "share prices or returns", "panel": "a panel"}


def read_as(found: Stored) -> str:
    """A sentence by which to check that the files were understood."""
    if isinstance(found, Dataset):
        return Imported(found).sentence
    if isinstance(found, Series):
        days, banks = found.values.shape
        return (
            f"Read as {found.unit}: {count(banks, 'series', 'series')} over {count(days, 'day')}."
        )
    countries = count(found.rows["country"].nunique(), "country", "countries")
    return f"Read {count(len(found.variables), 'variable')} for {countries}."


def targets(kind: str) -> list[str]:
    """The names that files of this kind may extend or replace."""
    return [name for name in catalogue.names(kind) if not catalogue.is_bundled(name)]


def check_target(name: str, kind: str, mode: str) -> None:
    """All that can be refused before the files are read, which can take minutes."""
    if mode in _AMENDING and kind != "exposures":
        raise InputError(
            f"Only exposures can be {_AMENDING[mode]}. Store it as a replacement (--replace)."
        )
    if mode != "new" and not name:
        raise InputError("Choose the stored dataset to update, extend or replace.")
    writing.check_name(name, replace=mode != "new")
    if mode in _AMENDING:
        writing.own_folder(name)
    folder = catalogue.folders().get(name)
    held = catalogue.kind_of(folder) if folder else ""
    if held and held != kind:
        raise InputError(
            f"'{name}' holds {_HOLDS[held]}, not {_HOLDS[kind]}. Choose another name, or delete "
            "it first."
        )


def rehearse(
    found: Stored, mode: str, files: Imported | None = None, scope: str = SCOPE.default
) -> tuple[Finding, ...]:
    """Refuse whatever `store` would, and change nothing. Gives all that this import finds."""
    check_target(found.name, kind_of(found), mode)
    if mode not in _AMENDING or not isinstance(found, Dataset):
        return found.findings
    return updating.planned(found.name, Update(found, files, scope, mode == "extend")).findings


def cost_of_storing(found: Stored, mode: str) -> float:
    """In seconds. An update reads its neighbours, and the page then lists every period."""
    if isinstance(found, Series):
        return costs.table_file(found.values.size, "csv")
    if not isinstance(found, Dataset):
        return costs.table_file(found.rows.size, "csv")
    seconds = costs.storing(len(found.exposures) + len(found.nodes)) + costs.networks(found)
    if mode in _AMENDING:
        with suppress(InputError):  # `check_target` says why
            sizes = _stored_sizes(found.name)
            seconds += costs.storing(max(sizes, default=0))
            seconds += costs.periods(len(sizes), sum(sizes))
    return seconds


def _stored_sizes(name: str) -> list[int]:
    """How many exposures each period has."""
    if state := catalogue.open_named(name, "exposures", versions.state_of):
        return [part.rows for part in state.parts if part.table == "exposures"]
    return catalogue.load_named(name).exposures["period"].value_counts().tolist()


def refuse_doubts(findings: Iterable[Finding]) -> None:
    if doubts := of_weight(findings, "doubt"):
        raise InputError(
            f"Nothing was stored, because of {count(len(doubts), 'doubt')} (--strict)."
        )


def store(
    found: Stored,
    mode: str,
    who: str = "",
    choices: Sequence[Chosen] = (),
    files: Imported | None = None,
    scope: str = SCOPE.default,
) -> str:
    """Store it under its own name, with the choices that read it, and say so.

    `files` and `scope` are as for `updating.rehearsal`.
    """
    check_target(found.name, kind_of(found), mode)
    if mode == "update" and isinstance(found, Dataset):
        plan = updating.update(found.name, Update(found, files, scope), who, choices)
        return stored_as(found.name, plan)
    if mode == "extend" and isinstance(found, Dataset):
        updating.update(found.name, Update(found, files, only_new=True), who, choices)
    elif isinstance(found, Dataset):
        choices = [*choices, *(files.groups.as_choices() if files else ())]
        writing.save_dataset(found, choices, replace=mode == "replace", who=who)
    else:
        written = with_choices(files_of(found), choices)
        writing.save(found.name, written, replace=mode == "replace", who=who)
    if isinstance(found, Dataset):
        return f"Stored {size_of(found)} as {found.name}."
    return f"Stored as {found.name}."


def summary(found: Stored, tables: Sequence[Understood]) -> list[tuple[str, str]]:
    """What she should recognise as her own before she stores it."""
    if isinstance(found, Dataset):
        return _of_exposures(found, tables)
    if isinstance(found, Series):
        days = found.values.index.astype("str")
        return [
            ("Banks", listed(found.values.columns, 8)),
            ("Days", f"{len(days):,}, from {days[0]} to {days[-1]}"),
            ("Figures", found.unit.capitalize()),
            ("Gaps", f"{found.values.isna().to_numpy().sum():,}"),
        ]
    years = found.rows["year"]
    return [
        ("Countries", listed(found.rows["country"].unique(), 8)),
        ("Years", f"From {years.min()} to {years.max()}"),
        ("Variables", listed(found.variables, 8)),
    ]


def _of_exposures(dataset: Dataset, tables: Sequence[Understood]) -> list[tuple[str, str]]:
    network = dataset.network()
    periods = dataset.periods
    when = f" in {network.period}" if len(periods) > 1 else ""
    size = f"{population(network)}{', with' if network.is_outside.any() else ' and'} "
    size += f"{count(network.claims.nnz, 'link')}{when}"
    rows = [("Network", size), (f"All claims{when}", amount(network.lending.sum(), dataset.unit))]
    if len(periods) > 1:
        rows.append(("Periods", f"{len(periods):,}, from {periods[0]} to {periods[-1]}"))
    elif periods != (UNDATED,):
        rows.append(("Period", periods[0]))
    if dataset.layers:
        rows.append(("Layers", listed(dataset.layers, 5)))
    known = int(network.nodes["capital"].notna().sum())
    capital = f"{_capital_used(dataset, tables)}, for {known:,} of {network.bank_count:,}"
    return [
        *rows,
        ("Unit", dataset.unit or "Not stated"),
        ("Capital", capital if known else "None found"),
    ]


def _capital_used(dataset: Dataset, tables: Sequence[Understood]) -> str:
    for finding in dataset.findings:
        _, said, measure = finding.message.partition(", capital is ")
        if said and finding.kind == "capital":
            return measure.removesuffix(".")
    for role in ("capital", "tier1"):
        if headings := [f"'{table.roles[role]}'" for table in tables if role in table.roles]:
            return listed(dict.fromkeys(headings), 3)
    return "As given"

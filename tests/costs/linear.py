"""What a request may call of the calculations. Anything else must be a job, if the data are large.

Add to this only what takes a few passes over the nodes and links, whatever the data hold. Even
then, `watch.py` objects if it is called for each bank, or makes a table of all pairs.
"""

NOT_CALCULATIONS = {
    *("analyses", "store", "aligning", "columns", "cores", "countries", "currencies", "dataset"),
    *("disk", "errors", "hashing", "network", "one_period", "parameters", "paths", "periods"),
    *("progress", "provenance", "schema", "sectors", "shell", "short_names", "units", "words"),
}
"""The parts of netcore that a request may enter freely. Their loops and arrays are still seen."""


def _has_triggers(given):
    return given["triggers"] is not None


def _is_a_sum(given):
    return given["name"] in ("lending", "borrowing", "borrowers", "lenders", "degree")


LINEAR_IF = {
    "contagion.cascade.cascade": _has_triggers,
    "contagion.result.run": _has_triggers,
    "contagion.stress.stress": _has_triggers,
    "policy.remedy.what_if": _has_triggers,
    "structure.tables.node_measure": _is_a_sum,
}
"""It depends on their arguments: one scenario is linear, and one for each bank is not."""

_BY_PACKAGE = {
    "contagion": """
        shock.*  inputs.*  model.*  losses.*  spreads.*  result.Contagion.*  kernel.known_capital
        cascade.cascade_notes  cascade.direct_hits  cascade.model_of  cascade.Cascade.baseline
        result.summary_columns  result.damage_columns  result.outcome_columns  split.Split.*
        split.split_of  split.failed_before  scenarios.together  simulations.simulations
        simulations.movable_sellers  balance_sheet.BalanceSheet.prepared  causes.Causes.count
    """,
    "policy": "limits.*  remedy.Remedy.*  reverse.spread_unstressed",
    "changes": "drivers.limits_for  mixing.in_common  split.Split.*",
    "modules": """
        history.History.*  history.lender_change  map.ModuleMap.*  map.partitioned
        search.has_infomap  search.require_infomap  checks.stability_table
    """,
    "structure": """
        chance.AgainstChance.*  distributions.Fit.*  goodness.Contest.*  graph.Graph.*
        importance.ranks_beside  importance.size_against  power_law.Tail.*  tail_rivals.Rivalry.*
        tables.distances  tables.percentiles  topology.rich_club
    """,
    "markets": """
        network.MarketNetwork.*  network.graph_of  network.signed_matrix  notes.*  record.Fit.*
        noise.marchenko_pastur_edge  power.detectable  series.Series.*  topology.regions_of
        topology.within  topology.sample_by_country
    """,
    "crises": "design.*  fitted.Probit.*  names.*  panel.Panel.*  signals.Bands.*",
    "io": """
        folder.*  parts.*  panels.panel.panel_in_folder  prices.series.series_in_folder
        report.of_weight  sheets.check_fits_sheet  sheets.flattened  sheets.csv_bytes
        cells.grid.sheet_from_text  spreads.read_spreads
    """,
    # These are given only as much as a picture has room for.
    "layouts": "apart  ellipse  force  ring",
    "briefing": "fitting.wrapped",
}
LINEAR = [f"{package}.{name}" for package, names in _BY_PACKAGE.items() for name in names.split()]

BOUNDED_LOOPS = ("analyses.directory.split_at_names",)
"""These run often, but only over the first letters of the cells in sight."""

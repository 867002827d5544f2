"""Does the map describe the flow of stress better than other partitions do?"""

import pandas as pd

from netcore.analyses import costs
from netcore.analyses.answer import Answer, Column, Table
from netcore.analyses.modules.searches import searched
from netcore.analyses.modules.verdict import modules_table, with_doubt
from netcore.analyses.modules.wording import NO_LINKS
from netcore.analyses.question import Analysis, Question
from netcore.modules.checks import beside_alternatives
from netcore.parameters import SEED

_METHODS = {
    "map": "The map",
    "unsplit": "The same search, without the split",
    "louvain": "Louvain modularity, on the split graph",
    "together": "All in one module",
    "alone": "Every node alone",
}
_COLUMNS = {
    "method": Column("Partition"),
    "modules": Column("Modules"),
    "largest_pct": Column("Largest", "%"),
    "codelength_bits": Column("Bits a step", digits=3),
    "bits_saved": Column("Bits the map saves", digits=3),
}


def _work(question: Question) -> Answer[None]:
    network = question.network
    found = searched(question, network)
    # The other search and Louvain's cost about as much as the map's own.
    slow = costs.is_slow(2 * costs.module_search(network))
    rows = question.compute(beside_alternatives, found, question[SEED], slow=slow)
    table = Table(
        "Against other partitions",
        rows.assign(method=rows["method"].map(_METHODS)),
        _COLUMNS,
        read="Fewer bits describe the flow of stress better. If the map saves almost none against "
        "a trivial partition, its modules mean little. Random networks save some too.",
    )
    return Answer(
        with_doubt(question, _sentence(rows.set_index("method")["codelength_bits"]), found),
        network.provenance,
        None,
        tables={"checks": table, "chance": modules_table(question)},
        caveats=found.notes,
    )


CHECKS = Analysis("modules-checks", _work, (SEED,))


def _sentence(bits: pd.Series) -> str:
    if bits.isna().all():
        return NO_LINKS
    return (
        f"The map describes the flow of stress in {bits['map']:.3f} bits a step, against "
        f"{bits['together']:.3f} with all in one module and {bits['alone']:.3f} with every node "
        "alone. Fewer is better."
    )

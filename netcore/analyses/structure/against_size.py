"""Who is more central than its size suggests, and than luck would make it?"""

import pandas as pd

from netcore.analyses.answer import Picture
from netcore.analyses.chance import needs_job
from netcore.analyses.question import Question
from netcore.analyses.structure.measures import SETTINGS
from netcore.errors import listed
from netcore.structure.importance import SizeFit, size_against, true_outliers
from netcore.words import amount

# A high score on these does not make a node central.
_NOT_CENTRALITIES = {
    "core",
    "community",
    "eccentricity",
    "mean_distance",
    "clustering",
    "barrat_clustering",
    "neighbour_degree",
    "total_capital_ratio_pct",
    "tier1_ratio_pct",
    "basic_capital_ratio_pct",
    "re1",
    "re2",
    "re3_pct",
}
_READ = (
    "A node is small but central if it is no larger than the mean or a tenth of the largest, and "
    "is a true outlier: further above the line than any small node gets in comparable random "
    "networks. Some nodes lie above a line by luck alone."
)


def against_size(question: Question, measure: str, scores: pd.Series, unit: str) -> Picture:
    fit = size_against(question.network, scores)
    outliers = _outliers(question, measure, fit)
    is_confirmed = fit.nodes.index.isin(outliers or ())
    rows = fit.nodes.assign(small_but_central=fit.nodes["small_but_central"] & is_confirmed)
    if outliers is None:
        finding = "Outliers are still being checked against random networks. "
    elif measure in _NOT_CENTRALITIES:
        finding = ""
    else:
        names = listed(rows.loc[rows["small_but_central"], "name"], 5)
        finding = f"Small but central: {names or 'none'}. "
    slope = amount(fit.slope, unit) if unit else f"{fit.slope:.3g}"
    in_unit = f" Amounts are in {unit}." if unit else ""
    chance = "< 0.001" if fit.p_value < 0.001 else f"= {fit.p_value:.3f}"
    return Picture(
        "Against size",
        rows,
        axis=f"Share of {fit.basis} (%)",
        read=_READ,
        note=f"{finding}Slope {slope} a point, R² {fit.r_squared:.2f}, p {chance}.{in_unit}",
    )


def _outliers(question: Question, measure: str, fit: SizeFit) -> tuple[str, ...] | None:
    """None until a job is done. Most networks have no candidate, and so need none."""
    if measure in _NOT_CENTRALITIES or not fit.nodes["small_but_central"].any():
        return ()
    network = question.network
    settings = [question[setting] for setting in SETTINGS]
    return question.if_ready(true_outliers, network, measure, *settings, slow=needs_job(network))

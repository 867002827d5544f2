"""Saved scenarios: keeping them, running them again on any period, and comparing them."""

from netcore.analyses.scenarios.keeping import find, saved
from netcore.analyses.scenarios.record import SavedScenario
from netcore.analyses.scenarios.rerunning import Rerun, losses_of, rerun

__all__ = ["Rerun", "SavedScenario", "find", "losses_of", "rerun", "saved"]

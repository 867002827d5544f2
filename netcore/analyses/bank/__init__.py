"""What do we know about this one? `BANK` is the whole in brief, and its neighbours go deeper."""

from netcore.analyses.bank.choice import WHICH_BANK
from netcore.analyses.bank.profile import BANK

ABOUT = "Failures are those of the default cascade, at these settings."

__all__ = ["ABOUT", "BANK", "WHICH_BANK"]

"""Where does stress stay, and where does it leak?"""

ABOUT = (
    "Module maps after Garratt, Mahadeva and Svirydzenka (2011). A module is a group in which "
    "stress lingers. Modules are a finding only where they beat those of random networks."
)
TRY_A_HISTORY = "This dataset has one period. That one has seven, in which modules merge and split."
A_HISTORY = {"data": "boe-1985-2009", "period": "1989Q3"}

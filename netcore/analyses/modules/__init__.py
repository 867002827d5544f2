"""Where does stress stay, and where does it leak?"""

ABOUT = (
    "Module maps after Garratt, Mahadeva and Svirydzenka (2011). A module is a group in which "
    "stress lingers, so its members would have to act together."
)

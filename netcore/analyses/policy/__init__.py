"""How close is the edge, and what would move it?"""

ABOUT = "Everything here rests on the default cascade, at these settings."

"""Does more interconnectedness mean more crises?"""

ABOUT = "After Čihák, Muñoz and Scuzzarella (2011). Estimates are associations, not causes."

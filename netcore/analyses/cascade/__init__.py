"""If this one fails, who follows, and why?"""

ABOUT = (
    "Default cascades after Espinosa-Vega and Solé (2010). A node fails when its losses exceed "
    "its capital."
)

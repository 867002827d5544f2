"""If this one fails, who follows, and why?"""

ABOUT = (
    "Default cascades after Espinosa-Vega and Solé (2010). A node fails when its losses exceed "
    "its capital or take it under its minimum, or when it runs out of assets to sell."
)

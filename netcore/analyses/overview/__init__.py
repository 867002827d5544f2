"""What should I know about this quarter? The overview and the briefing show the same answer."""

METHOD = (
    "Cascades follow Espinosa-Vega and Solé (2010), and modules Garratt, Mahadeva and "
    "Svirydzenka (2011). They show what would follow from the stated assumptions, and are no "
    "forecast."
)

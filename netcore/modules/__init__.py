"""Modules in which stress tends to stay (Garratt, Mahadeva and Svirydzenka, 2011)."""

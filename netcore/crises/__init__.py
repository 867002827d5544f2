"""Interconnectedness and banking crises (Čihák, Muñoz and Scuzzarella, 2011)."""

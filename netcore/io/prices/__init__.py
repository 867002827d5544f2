"""Sheets of share prices or returns, as a series."""

"""Sheets of crisis dates and macro data, as a panel."""

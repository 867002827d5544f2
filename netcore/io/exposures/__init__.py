"""Sheets of exposures, capital and risk transfers, as a dataset."""

"""Seeded generators of the bundled examples. Every figure and name in them is invented."""

"""Files that add to a stored dataset or correct it: joined to it, and checked against it."""

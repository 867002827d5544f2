"""Any file as sheets of cells, and cells as numbers and dates."""

"""A stress test's loss for each bank, read against the dataset that it is for."""

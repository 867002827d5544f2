"""What the figures are in, and which of them is capital."""

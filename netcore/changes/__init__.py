"""What moved between two networks, and how much of it came from exposures and from capital."""

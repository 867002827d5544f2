"""The BIS's locational and consolidated banking statistics."""

"""Whether what was read is plausible."""

"""What changed, and why: a period against an earlier one, or against an earlier version."""

"""How close a system is to a cascade, and what would move it away."""

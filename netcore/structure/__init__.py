"""Who is central, and what shape the system has."""

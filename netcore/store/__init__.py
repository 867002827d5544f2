"""What is kept under KNOCKON_HOME, and opening it by name."""

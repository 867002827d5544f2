"""From any layout that people keep to plain tables."""

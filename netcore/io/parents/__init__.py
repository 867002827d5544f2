"""Files of parents, and what an import says of the groups that they make."""

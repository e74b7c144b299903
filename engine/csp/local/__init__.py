"""Local search: repairing a complete assignment, one variable at a time."""

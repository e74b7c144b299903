"""Try, for SAT."""

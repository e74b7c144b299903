"""A worked solution, written out."""

"""Zebra puzzles: a row of houses, and clues about what is in each."""

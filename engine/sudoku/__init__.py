"""Sudoku: a quick solver, and the techniques that people use."""

"""Satisfiability. A symbol is a number from 1, and a literal is a symbol or its negative."""

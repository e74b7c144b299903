"""Stronger and cheaper kinds of propagation, and rewritings of a CSP."""

"""Proofs by inference rules and equivalences."""

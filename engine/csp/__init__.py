"""Constraint satisfaction."""

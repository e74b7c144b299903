"""Semantic tableaux."""

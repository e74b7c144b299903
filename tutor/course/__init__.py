"""Lessons, progress and review."""

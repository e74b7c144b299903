"""Arithmetic in which letters stand for different digits."""

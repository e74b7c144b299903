"""Readers, writers and generators, a module a kind. Internal."""

__all__: list[str] = []

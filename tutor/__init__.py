"""A terminal tutor for constraint satisfaction and propositional logic."""

__version__ = "0.1.0"
__all__: list[str] = []

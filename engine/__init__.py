"""The algorithms. Internal: no files, no prose, no terminal."""

__all__: list[str] = []

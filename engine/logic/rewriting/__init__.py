"""Normal forms, one rewrite at a time."""

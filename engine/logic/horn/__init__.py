"""Horn clauses, and inference over them by forward and backward chaining."""

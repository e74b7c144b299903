"""Truth tables."""

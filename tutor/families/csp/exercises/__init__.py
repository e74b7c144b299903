"""Try, for any CSP."""

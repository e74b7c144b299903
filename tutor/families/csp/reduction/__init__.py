"""A CSP as a SAT problem."""

"""Several algorithms on one problem, for the compare command and its screen."""

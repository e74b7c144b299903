"""Watch, Try and Why for local search."""

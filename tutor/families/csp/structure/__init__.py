"""Watch, Try and Why for the algorithms that use structure."""

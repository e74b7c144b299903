"""Watch, Try and Why for domain splitting and for branch and bound."""

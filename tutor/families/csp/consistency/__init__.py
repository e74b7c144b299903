"""Watch, Try and Why for the propagators beyond AC-3, and for the rewritings."""

"""What every kind of CSP shares. A new kind brings a reader, a board and its words."""

"""What the logic topics share."""

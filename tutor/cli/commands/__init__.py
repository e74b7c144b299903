"""A module a command. Each has a SUMMARY and builds its command for a topic."""

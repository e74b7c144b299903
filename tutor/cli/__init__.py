"""The command line. It imports Textual only when a screen opens."""

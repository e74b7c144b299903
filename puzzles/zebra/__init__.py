"""Reading zebra puzzles, with their clues in English, and making new ones."""

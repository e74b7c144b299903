"""What the wumpus world and Minesweeper share: the board, and Why."""

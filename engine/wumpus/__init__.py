"""Agents that reason about a grid they cannot see: the wumpus world and Minesweeper."""

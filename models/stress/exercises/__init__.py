"""Crises to play in rounds: their files, a team's game, and a search for a way to win."""

"""The searches for a winning strategy in one game."""

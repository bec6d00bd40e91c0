"""Is a history legal? The one question that the game search asks of a solver."""

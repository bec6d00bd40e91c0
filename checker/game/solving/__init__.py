"""From a problem to a verified interval: which games to search, and in what order."""

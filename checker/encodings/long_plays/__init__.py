"""The linear program behind the search for potentials."""

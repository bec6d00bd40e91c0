"""Searches for counterexamples to the paper's lemmas."""

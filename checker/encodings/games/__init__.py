"""Whole games as one model, for cross-checks."""

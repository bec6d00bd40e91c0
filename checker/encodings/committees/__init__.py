"""Violations of one committee in one election."""

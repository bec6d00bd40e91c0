"""Ballots, the axioms, PAV and election files."""

"""Strategies written as proofs, and certificates on disk."""

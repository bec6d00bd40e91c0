"""Searches for a fixed, small m, where the learner gains by guessing (docs/proofs/every-m.md)."""

"""Plays against one particular learner."""

"""A proof-producing checker for the learner–oracle game on proportional committees."""

__version__ = "0.1.0"

"""Solver models. No other package imports a solver."""

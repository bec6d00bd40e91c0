"""Solver models. No other package imports a solver."""

from checker.encodings import released

released.install()

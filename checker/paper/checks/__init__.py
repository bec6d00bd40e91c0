"""One function per claim. It returns a `Finding`, or raises `Refuted` with a counterexample.

Each takes `deep`. Its keyword arguments default to the claim as stated; tests pass false variants.
"""

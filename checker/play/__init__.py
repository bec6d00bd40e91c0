"""Learners, oracles, and the referee between them."""

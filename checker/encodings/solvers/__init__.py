"""Formulas as data, and the solvers and file formats that take them."""

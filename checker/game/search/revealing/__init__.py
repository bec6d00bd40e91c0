"""A candidate-only EJR+ oracle for n = k ≤ 5 that reveals its profile as soon as it can afford to.

A profile is a row of supports, one for each known candidate, and a support is a mask of voters. A
set of profiles is a matrix of such rows, no two of which differ only in the voters' names.
"""
